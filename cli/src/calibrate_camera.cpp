#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "commands.hpp"
#include "interrupt.hpp"
#include "skopos/algorithms/markers/board.hpp"
#include "skopos/core/detail/camera_file.hpp"
#include "skopos/core/detail/files.hpp"
#include "skopos/core/detail/text.hpp"
#include "skopos/core/error.hpp"
#include "skopos/hw/detail/hardware.hpp"
#include "skopos/recording/recording.hpp"
#include "terminal.hpp"

namespace skopos::cli {
namespace {

namespace fs = std::filesystem;
using algorithms::BoardView;

constexpr std::size_t kLiveViews = 20;
constexpr std::size_t kMaxViews = 30;
constexpr double kNewViewShare = 0.05;  // Of the image's width.
constexpr double kStillPx = 1;          // From one live image to the next; the shutter rolls.
constexpr double kWellCoveredShare = 0.7;

void RefuseIfTaken(const fs::path& file) {
  if (fs::exists(file)) throw InputError(fmt::format("{} exists; name a new file", file.string()));
}

// Keeps the views that differ from all before them.
struct Album {
  std::vector<BoardView> views;
  std::optional<BoardView> last;
  int width = 0;
  int height = 0;

  bool Add(const ColourImage& image, bool must_be_still) {
    if (width != 0 && (image.width() != width || image.height() != height)) {
      throw InputError(
          "the images differ in size; take them all with one camera, held the same way up");
    }
    width = image.width();
    height = image.height();
    const std::optional<BoardView> before = std::exchange(last, algorithms::FindBoard(image));
    const bool is_still = last && before && algorithms::DistancePx(*before, *last) < kStillPx;
    if (!last || (must_be_still && !is_still)) return false;
    const bool is_new = std::ranges::all_of(views, [&](const BoardView& view) {
      return algorithms::DistancePx(view, *last) > kNewViewShare * width;
    });
    if (is_new) views.push_back(*last);
    return is_new;
  }

  std::vector<BoardView> Thinned() const {
    const std::size_t count = std::min(views.size(), kMaxViews);
    std::vector<BoardView> kept(count);
    for (std::size_t i = 0; i < count; ++i) kept[i] = views[i * views.size() / count];
    return kept;
  }
};

Album Collect(Rig& rig) {
  Album album;
  while (Interruption() == 0 && (!rig.is_live() || album.views.size() < kLiveViews)) {
    const std::optional<Sample> sample = rig.Next();
    if (!sample && (!rig.is_live() || rig.progress() >= 1)) break;
    const auto* colour = sample ? std::get_if<ColourSample>(&sample->data) : nullptr;
    if (colour == nullptr || sample->device != rig.devices().cameras.front().name) continue;
    if (album.Add(*colour->image, rig.is_live()) && rig.is_live()) {
      Print(fmt::format("  view {} of {}\n", album.views.size(), kLiveViews));
    }
  }
  return album;
}

class CalibrateCameraCommand : public Command {
 public:
  void Declare(Arguments& arguments) override {
    arguments.Add("IMAGES", "", images_,
                  "A folder, video or recording that shows the board (default: the Kinect)");
    arguments.Add("--board", "FILE.svg", board_, "Only write the board, for printing");
    arguments.Add("--out", "FILE", out_, "A new ROS camera_info file (default: camera.yaml)");
  }

  int Run() override {
    RefuseIfTaken(board_.value_or(out_));
    if (board_) {
      detail::WriteFile(*board_, algorithms::BoardSheet());
      Print(fmt::format("Print {} and glue it to something flat.\n", board_->string()));
      return kDone;
    }
    const Album album = Collect(*Open());
    const std::vector<BoardView> views = album.Thinned();
    const algorithms::BoardCalibration result =
        algorithms::CalibrateFromBoard(views, album.width, album.height);
    const Intrinsics& camera = result.intrinsics;
    detail::WriteFile(out_, detail::FormatCameraCalibration({camera}, "camera"));
    Print(fmt::format(
        "{} views fit to {:.2f} px, and cover {:.0f} % of the image.\n"
        "Focal lengths {:.1f} and {:.1f} px (sigma {:.1f}), centre {:.1f}, {:.1f} (sigma {:.1f}).\n"
        "Use it with --set {}\n",
        views.size(), result.error_px, 100 * result.covered_share, camera.fx, camera.fy,
        result.focal_sigma_px, camera.cx, camera.cy, result.centre_sigma_px,
        detail::ShellQuote("calibration.camera=" + out_.string())));
    if (result.covered_share < kWellCoveredShare) {
      Warn("the lens is only guessed where the board never was; take it into the corners too");
    }
    return kDone;
  }

 private:
  std::unique_ptr<Rig> Open() const {
    if (images_) return recording::Open(*images_, {});
    std::unique_ptr<Rig> rig = hw::OpenHardware({hw::WantedCamera()});
    CatchInterrupts();
    Print(
        "Show the board from 0.3 to 0.7 m: in each corner, and tilted each way. Hold it still "
        "until\n"
        "a view is counted. Ctrl-C goes on with the views so far.\n");
    return rig;
  }

  std::optional<fs::path> images_;
  std::optional<fs::path> board_;
  fs::path out_ = "camera.yaml";
};

}  // namespace

std::unique_ptr<Command> MakeCalibrateCamera() {
  return std::make_unique<CalibrateCameraCommand>();
}

}  // namespace skopos::cli
