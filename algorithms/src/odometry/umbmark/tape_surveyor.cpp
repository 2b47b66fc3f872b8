#include <fmt/format.h>
#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "odometry/umbmark/surveyor.hpp"
#include "skopos/core/detail/text.hpp"
#include "skopos/core/error.hpp"

namespace skopos::algorithms {
namespace {

using Course = EndOffset::Course;

// Short enough that a live base's samples never pile up while the user is at work.
constexpr int kWaitMs = 2;
constexpr std::size_t kMaxLineLength = 200;

// Numbers apart by spaces, or by commas if those are not decimal. Empty if there is anything else.
std::vector<double> ParseNumbers(std::string line) {
  std::ranges::replace_if(line, [](char letter) { return letter == ';' || letter == '\t'; }, ' ');
  if (detail::Trim(line).find(' ') == std::string_view::npos) std::ranges::replace(line, ',', ' ');
  std::vector<double> numbers;
  for (std::string word : detail::Split(detail::Trim(line), ' ')) {
    if (word.ends_with(',')) word.pop_back();
    if (word.empty()) continue;
    std::ranges::replace(word, ',', '.');
    const std::optional<double> number = detail::ParseNumber(word);
    if (!number || !std::isfinite(*number)) return {};
    numbers.push_back(*number);
  }
  return numbers;
}

class TapeSurveyor final : public Surveyor {
 public:
  TapeSurveyor(std::string base, bool needs_headings)
      : base_(std::move(base)), needs_headings_(needs_headings) {}

  std::optional<PlanarPose> Start(Context& context, const Trial& trial) override {
    const std::string_view way = trial.course == Course::kClockwise ? "right" : "left";
    const std::string course =
        trial.course == Course::kStraight
            ? fmt::format("{} m straight ahead", trial.side_m)
            : fmt::format("round a square of {} m to its {}", trial.side_m, way);
    const std::string bumps =
        trial.is_bumpy ? fmt::format(" Lay ten bumps for its {} wheel along one side.", way) : "";
    if (!Ask(context, fmt::format("Put {} on the start mark: it will drive {}.{} Then press Enter.",
                                  base_, course, bumps))) {
      return std::nullopt;
    }
    Tell(context, "Driving.");
    return PlanarPose::Zero();
  }

  bool End(Context& context, Trial& trial) override {
    const bool needs_heading =
        trial.is_bumpy || (needs_headings_ && trial.course != Course::kStraight);
    const std::optional<std::string> answer =
        Ask(context,
            fmt::format(
                "Where is the middle of its axle? Type the mm ahead of the start mark and the mm "
                "to its left, then {}the degrees that it points to the left.",
                needs_heading ? "" : "if you like "));
    if (!answer) return false;
    const std::vector<double> numbers = ParseNumbers(*answer);
    if (numbers.size() < (needs_heading ? 3 : 2) || numbers.size() > 3) {
      Tell(context,
           fmt::format("{} is not such numbers, as in: 12 -30 1.5", detail::Quote(*answer)));
      return false;
    }
    const Eigen::Vector2d end_m = Eigen::Vector2d(numbers[0], numbers[1]) / 1000;
    const Eigen::Vector2d aim_m(trial.course == Course::kStraight ? trial.side_m : 0, 0);
    if ((end_m - aim_m).norm() > (trial.course == Course::kStraight ? 0.5 : 1.5) * trial.side_m) {
      Tell(context, fmt::format("That is too far from its aim, {:.0f} 0.", 1000 * aim_m.x()));
      return false;
    }
    trial.has_heading = numbers.size() == 3;
    trial.start_from_end = {end_m.x(), end_m.y(), trial.has_heading ? ToRadians(numbers[2]) : 0};
    return true;
  }

  bool needs_homing() const override { return false; }

 private:
  void Tell(Context& context, std::string message) const {
    context.Publish(Event{"answer", std::move(message)}, base_);
  }

  // Puts the question once, and gives the answer when a whole line of it has come.
  std::optional<std::string> Ask(Context& context, std::string question) {
    if (!std::exchange(is_asked_, true)) {
      context.Publish(Event{"question", std::move(question)}, base_);
      return std::nullopt;
    }
    pollfd input{.fd = STDIN_FILENO, .events = POLLIN};
    for (std::size_t i = 0; i < kMaxLineLength && poll(&input, 1, kWaitMs) > 0; ++i) {
      char letter = '\n';
      if (read(STDIN_FILENO, &letter, 1) != 1 && line_.empty()) {
        throw InputError("the input ended before the last run was measured");
      }
      if (letter == '\n') {
        is_asked_ = false;
        return std::exchange(line_, {});
      }
      if (line_.size() == kMaxLineLength) throw InputError("the input has a line that is too long");
      line_ += letter;
    }
    return std::nullopt;
  }

  std::string base_;
  bool needs_headings_;
  bool is_asked_ = false;
  std::string line_;
};

}  // namespace

std::unique_ptr<Surveyor> MakeTapeSurveyor(std::string base, bool needs_headings) {
  return std::make_unique<TapeSurveyor>(std::move(base), needs_headings);
}

}  // namespace skopos::algorithms
