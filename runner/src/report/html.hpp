#pragma once

#include <string>
#include <string_view>

#include "skopos/core/image.hpp"
#include "skopos/runner/detail/summary.hpp"

// The pieces of a self-contained page. Text parameters are escaped; those named `html` are not.
namespace skopos::runner::html {

std::string Escape(std::string_view text);
std::string Colour(Rgb colour);

// The page has no script, and its policy forbids any, as well as loading anything from outside.
std::string Page(std::string_view title, std::string_view body_html);

// Nothing if there is no content.
std::string Paragraph(std::string_view style, std::string_view text);
std::string Grid(const std::string& cells_html);
std::string Section(std::string_view heading, std::string_view content_html);
std::string Folded(std::string_view summary, std::string_view content_html);

// A cell that says "met", "missed", "not judged", "better" or "worse" is coloured.
std::string Render(const Table& table);
std::string RenderUnbroken(const Table& table);  // It scrolls rather than wrap a cell.

std::string Picture(const ColourImage& image, std::string_view description);

}  // namespace skopos::runner::html
