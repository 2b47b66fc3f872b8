#include "skopos/algorithms/markers/markers.hpp"

#include <fmt/format.h>

#include <map>

#include "commands.hpp"
#include "skopos/core/detail/files.hpp"
#include "skopos/core/error.hpp"
#include "skopos/core/map.hpp"
#include "terminal.hpp"

namespace skopos::cli {
namespace {

namespace fs = std::filesystem;

class MarkersCommand : public Command {
 public:
  void Declare(Arguments& arguments) override {
    arguments.Add("ID", "", ids_, "The markers' numbers, from 0 to 249");
    arguments.Add("--size", "METRES", size_m_, "The side of the black square; by default 0.16");
    arguments.Add("--out", "DIR", out_, "Where the pages go; by default here");
  }

  int Run() override {
    std::map<fs::path, std::string> pages;
    for (const std::string& id : ids_) {
      Setting given = Setting::Map();
      given.Set("id", Setting::Parse(id, "ID"));
      if (size_m_) given.Set("size", Setting::Parse(*size_m_, "--size"));
      Marker marker;
      ReadOptions(given, marker);
      const fs::path file = out_.value_or("") / fmt::format("marker-{}.svg", marker.id);
      if (fs::exists(fs::symlink_status(file))) {
        throw InputError(fmt::format("{} is there already; choose another --out", file.string()));
      }
      pages[file] = algorithms::MarkerSheet(marker.id, marker.size_m);
    }
    for (const auto& [file, page] : pages) {
      detail::WriteFile(file, page);
      Print(fmt::format("Wrote {}\n", file.string()));
    }
    Print("Open each in a browser, print it at 100 %, and measure the black square.\n");
    return kDone;
  }

 private:
  std::vector<std::string> ids_;
  std::optional<std::string> size_m_;
  std::optional<fs::path> out_;
};

}  // namespace

std::unique_ptr<Command> MakeMarkers() { return std::make_unique<MarkersCommand>(); }

}  // namespace skopos::cli
