#pragma once

#include "../stand_in/shared_kinect.hpp"
#include "emulator/emulated_base.hpp"
#include "skopos/core/detail/descriptor.hpp"
#include "skopos/core/detail/kinect_images.hpp"

namespace skopos::hw {

// A rig's camera behind the file that the stand-in libfreenect reads.
class EmulatedKinect {
 public:
  EmulatedKinect(const CameraDevice& camera, const EmulatorOptions& options,
                 const std::filesystem::path& file);
  EmulatedKinect(const EmulatedKinect&) = delete;
  EmulatedKinect& operator=(const EmulatedKinect&) = delete;
  ~EmulatedKinect();

  bool has_client() const;
  const stand_in::SharedKinect& shared() const { return *shared_; }

  void SetFaults(const ActiveFaults& faults);

  // Moves the motor on. Returns its angle if that has changed.
  std::optional<double> TurnMotor(Time clock);

  // Returns whether the sample is the one that gives a frame its time.
  bool Serve(const Sample& sample, Time clock);

  void EndScene();

 private:
  void Publish(bool is_depth, std::span<const std::byte> bytes, Time clock);

  CameraDevice camera_;
  detail::KinectImages images_;
  detail::Descriptor file_;
  stand_in::SharedKinect* shared_ = nullptr;
  std::uint32_t first_ticks_;
  bool is_sending_ = true;
  Time motor_clock_{};

  std::shared_ptr<const ColourImage> colour_;  // Not yet sent.
  Time colour_time_{};
  std::optional<Time> depth_clock_;
  bool is_slow_ = true;
};

}  // namespace skopos::hw
