#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "skopos/hw/detail/hardware.hpp"

// Checks of the devices. None of them moves a base.
namespace skopos::hw {

struct Finding {
  enum class Grade { kFine, kNote, kProblem };

  Grade grade = Grade::kFine;
  std::string subject;
  std::string fact;
  std::string cure;
};

struct Examination {
  bool is_there = false;  // Whether there is any sign of the device.
  std::vector<Finding> findings;
};

// What the kernel says of a Kinect: its parts on USB, their speed and permissions, and its module.
Examination ExamineKinectUsb(const std::filesystem::path& root = "/");

// That, and then the camera's streams through its driver.
Examination ExamineCamera(const Wanted& wanted);

// With `any_model`, each model is tried on the given port, or else on its known one.
Examination ExamineBase(const Wanted& wanted, bool any_model);

}  // namespace skopos::hw
