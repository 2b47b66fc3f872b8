#include <utility>

#include "odometry/umbmark/surveyor.hpp"
#include "skopos/core/error.hpp"

namespace skopos::algorithms {
namespace {

constexpr std::chrono::milliseconds kAveraging(500);
constexpr std::chrono::seconds kPatience(30);

class MotionCaptureSurveyor final : public Surveyor {
 public:
  explicit MotionCaptureSurveyor(std::string base) : base_(std::move(base)) {}

  std::optional<PlanarPose> Start(Context& context, const Trial& /*trial*/) override {
    const std::optional<PlanarPose> pose = Measure(context);
    if (!pose) return std::nullopt;
    start_ = *pose;
    if (!first_start_) first_start_ = start_;
    return Between(*first_start_, start_);
  }

  bool End(Context& context, Trial& trial) override {
    const std::optional<PlanarPose> pose = Measure(context);
    if (pose) trial.start_from_end = Between(start_, *pose);
    return pose.has_value();
  }

  bool needs_homing() const override { return true; }

 private:
  std::optional<PlanarPose> Measure(const Context& context) {
    if (!since_) since_ = context.now();
    for (const Stamped<PoseFix>& fix : context.Fresh<PoseFix>()) {
      const PlanarPose pose = ToPlanar(fix->world_from_base);
      if (fix.subject() == base_ && pose.allFinite()) fixes_.push_back(pose);
    }
    if (fixes_.empty() && context.now() - *since_ > kPatience) {
      throw InputError("motion capture has not seen the base for 30 s");
    }
    if (fixes_.empty() || context.now() - *since_ < kAveraging) return std::nullopt;

    PlanarPose sum = PlanarPose::Zero();
    for (const PlanarPose& fix : fixes_) sum += Between(fixes_.front(), fix);
    PlanarPose mean = Compose(fixes_.front(), sum / static_cast<double>(fixes_.size()));
    fixes_.clear();
    since_.reset();
    return mean;
  }

  std::string base_;
  std::optional<Time> since_;
  std::vector<PlanarPose> fixes_;
  std::optional<PlanarPose> first_start_;
  PlanarPose start_ = PlanarPose::Zero();
};

}  // namespace

std::unique_ptr<Surveyor> MakeMotionCaptureSurveyor(std::string base) {
  return std::make_unique<MotionCaptureSurveyor>(std::move(base));
}

}  // namespace skopos::algorithms
