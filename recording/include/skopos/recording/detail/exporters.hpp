#pragma once

#include <memory>

#include "skopos/core/detail/exporter.hpp"

// Each writes depth in metric units on the pixels of the colour image, and labels where the truth
// can draw them.
namespace skopos::recording {

std::unique_ptr<detail::Exporter> MakeMcapExporter(const detail::ExportJob& job);
std::unique_ptr<detail::Exporter> MakeTumExporter(const detail::ExportJob& job);
std::unique_ptr<detail::Exporter> MakeBopExporter(const detail::ExportJob& job);

// But this one writes a typical Kinect's raw codes, for libfreenect's replay library, and no truth.
std::unique_ptr<detail::Exporter> MakeFakenectExporter(const detail::ExportJob& job);

}  // namespace skopos::recording
