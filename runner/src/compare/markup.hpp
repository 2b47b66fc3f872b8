#pragma once

#include <string>
#include <string_view>

// Each gives what shows as exactly the text, on one line.
namespace skopos::runner {

std::string EscapeMarkdown(std::string_view text);
std::string EscapeLatex(std::string_view text);

}  // namespace skopos::runner
