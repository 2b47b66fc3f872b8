#include "session/calibration.hpp"

#include "skopos/core/detail/calibration_file.hpp"
#include "skopos/core/detail/camera_file.hpp"

namespace skopos::runner {

UserCalibration::UserCalibration(const CalibrationFiles& files, Devices devices,
                                 std::map<std::string, std::string>& notes)
    : devices_(std::move(devices)) {
  if (files.camera && !devices_.cameras.empty()) {
    devices_.cameras.front().intrinsics = detail::LoadCameraCalibration(*files.camera).intrinsics;
    notes["calibration"] = files.camera->string();
  }
  if (files.wheels && !devices_.bases.empty()) {
    wheels_ = detail::LoadWheelCalibration(*files.wheels);
    detail::ApplyCalibration(*wheels_, devices_.bases.front());
    notes["wheel_calibration"] = files.wheels->string();
  }
}

void UserCalibration::Correct(Sample& sample) const {
  if (wheels_ && sample.device == devices_.bases.front().name)
    detail::ApplyCalibration(*wheels_, sample);
}

Value UserCalibration::Uncorrect(const Value& estimate) const {
  const auto* found = estimate.As<WheelCalibration>();
  if (found == nullptr || !wheels_ || !wheels_->gyro) return estimate;
  if (!estimate.subject().empty() && estimate.subject() != devices_.bases.front().name)
    return estimate;
  const GyroCalibration& loaded = *wheels_->gyro;
  const GyroCalibration rest = found->gyro.value_or(GyroCalibration());
  WheelCalibration whole = *found;
  whole.gyro = {loaded.scale * rest.scale,
                loaded.scale * rest.bias_rad_per_s + loaded.bias_rad_per_s};
  return {whole, estimate.time(), estimate.subject(), estimate.source()};
}

}  // namespace skopos::runner
