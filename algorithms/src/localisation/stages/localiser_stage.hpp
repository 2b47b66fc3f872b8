#pragma once

#include <optional>
#include <string>
#include <vector>

#include "localisation/stages/followed_base.hpp"

namespace skopos::algorithms {

// The options of a stage that runs one filter on one base.
template <class FilterOptions>
struct LocaliserOptions {
  std::string robot;
  WheelTrust wheels;
  FilterOptions filter;

  void Declare(OptionSet& options) {
    options.Add("robot", robot, "The base to follow; by default the first");
    wheels.Declare(options);
    filter.Declare(options);
  }
};

// What such stages share. Each leg of a recording begins with a new filter.
class LocaliserStage : public Stage {
 public:
  // Declares what this class reads and publishes.
  static StageType& Declare(StageType& stage);

  void Step(Context& context) final;
  void Finish(Context& context) final;

 protected:
  LocaliserStage(const Setup& setup, const std::string& robot, const WheelTrust& trust);

  const FollowedBase& base() const { return base_; }

 private:
  virtual void Begin() = 0;
  virtual void Move(Time time, const Motion& motion) = 0;
  virtual void Sense(Context& context) = 0;
  virtual std::optional<UncertainPose> Estimate() const = 0;
  virtual void Summarise(Context& context) = 0;

  FollowedBase base_;
  bool has_begun_ = false;
  bool was_ever_known_ = false;
};

}  // namespace skopos::algorithms
