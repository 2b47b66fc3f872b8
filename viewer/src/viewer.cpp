#include "skopos/viewer/detail/viewer.hpp"

#include <GLFW/glfw3.h>
#include <fmt/format.h>

#include "layout.hpp"
#include "skopos/core/detail/files.hpp"
#include "skopos/core/detail/image_codecs.hpp"
#include "window/window.hpp"

namespace skopos::viewer {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;

constexpr double kPollS = 0.008;

std::string_view StateOf(const Status& status, const Player& player) {
  constexpr std::array kPhases = {"no run", "starting", "playing", "seeking", "over"};
  const bool is_paused = status.phase == Status::Phase::kUnderWay && player.is_paused();
  return is_paused ? "paused" : kPhases[static_cast<int>(status.phase)];
}

// Draws when the user has done something or the run has news, and never more than is needed.
class Viewer {
 public:
  explicit Viewer(const Request& request)
      : request_(request), player_(request), driving_(player_), layout_(player_, driving_) {}

  Result Show() {
    while (!is_quitting_ && !window_.is_closing() && !request_.is_interrupted() &&
           !player_.has_failed()) {
      window_.WaitForEvents(kPollS);
      const std::shared_ptr<const Status> status = player_.status();
      driving_.Follow(window_, *status);
      if (request_.screenshot && status->phase == Status::Phase::kOver) break;
      if (IsDue(status)) Draw(status);
    }
    Result result = player_.Close();
    if (request_.screenshot) SaveScreenshot(*request_.screenshot);
    return result;
  }

 private:
  // Without a graphics card, drawing takes time from the stages, so it rests as long as it works.
  bool IsDue(const std::shared_ptr<const Status>& status) const {
    if (!request_.is_watched) return false;
    const Clock::duration since = Clock::now() - began_at_;
    if (window_.is_stale()) return since >= 14ms;
    return status != shown_ && since >= std::clamp<Clock::duration>(2 * took_, 30ms, 500ms);
  }

  void Draw(const std::shared_ptr<const Status>& status, ColourImage* copy = nullptr) {
    began_at_ = Clock::now();
    const bool is_new_layout = !shown_ || shown_->phase != status->phase;
    shown_ = status;
    window_.Draw(
        [&] {
          layout_.Draw(*status);
          is_quitting_ = IsTyped(GLFW_KEY_Q, true);
        },
        copy);
    if (is_new_layout) window_.Unsettle();
    took_ = Clock::now() - began_at_;

    const std::string_view state = StateOf(*status, player_);
    window_.SetTitle(status->run_number == 0
                         ? "Skopos"
                         : fmt::format("{} ({}) - Skopos", status->sheet->name, state));
    MapValue("state", state);
    for (const runner::CameraView& view : status->snapshot->cameras) {
      MapValue("frame time", fmt::format("{:.3f}", ToSeconds(view.frame.time)));
    }
    MapValue("run", std::to_string(status->run_number));
    MapValue("typing", ImGui::GetIO().WantTextInput ? "yes" : "no");
    MapValue("settled", window_.is_stale() ? "no" : "yes");
    WriteMap();
  }

  void SaveScreenshot(const std::filesystem::path& file) {
    ColourImage picture;
    Draw(player_.status());  // ImGui sizes some things from its previous drawing.
    Draw(player_.status(), &picture);
    detail::WriteFile(file, detail::EncodePng(picture));
  }

  const Request& request_;
  Window window_;
  Player player_;
  Driving driving_;
  Layout layout_;
  std::shared_ptr<const Status> shown_;
  Clock::time_point began_at_;
  Clock::duration took_{};
  bool is_quitting_ = false;
};

}  // namespace
}  // namespace skopos::viewer

void skopos_view(const skopos::viewer::Request& request, skopos::viewer::Result& result) {
  result = skopos::viewer::Viewer(request).Show();
}
