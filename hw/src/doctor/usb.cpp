#include <unistd.h>

#include <algorithm>
#include <fstream>

#include "helper_files.hpp"
#include "skopos/core/detail/text.hpp"
#include "skopos/hw/detail/doctor.hpp"

namespace skopos::hw {
namespace {

namespace fs = std::filesystem;
using Grade = Finding::Grade;

constexpr double kHighSpeedMbitPerS = 480;

std::string Attribute(const fs::path& device, const char* name) {
  std::string line;
  std::getline(std::ifstream(device / name), line);
  return std::string(detail::Trim(line));
}

std::vector<fs::path> FindProducts(const fs::path& root, const std::vector<std::string>& products) {
  std::vector<fs::path> devices;
  std::error_code no_usb;
  for (const fs::directory_entry& entry :
       fs::directory_iterator(root / "sys/bus/usb/devices", no_usb)) {
    if (Attribute(entry, "idVendor") == "045e" &&
        std::ranges::count(products, Attribute(entry, "idProduct")) > 0) {
      devices.push_back(entry);
    }
  }
  std::ranges::sort(devices);
  return devices;
}

std::string InstallRules() {
  const fs::path rules = HelperFolder().parent_path() / "udev/rules.d/60-skopos.rules";
  return fmt::format(
      "run `sudo cp {} /etc/udev/rules.d/ && sudo udevadm control --reload`, and plug it in again",
      detail::ShellQuote(rules.string()));
}

Finding CheckPermission(const fs::path& root, const fs::path& camera) {
  const fs::path node = fmt::format("dev/bus/usb/{:0>3}/{:0>3}", Attribute(camera, "busnum"),
                                    Attribute(camera, "devnum"));
  if (access((root / node).c_str(), R_OK | W_OK) == 0) {
    return {Grade::kFine, "permissions", fmt::format("/{} can be opened", node.string())};
  }
  if (errno == ENOENT) {
    return {Grade::kProblem, "permissions", fmt::format("there is no /{}", node.string()),
            "in a container, pass /dev/bus/usb in"};
  }
  return {Grade::kProblem, "permissions", fmt::format("you may not open /{}", node.string()),
          InstallRules()};
}

void CheckLink(const std::vector<fs::path>& cameras, std::vector<Finding>& findings) {
  const fs::path& camera = cameras.front();
  const std::string speed = Attribute(camera, "speed");
  if (detail::ParseNumber(speed).value_or(kHighSpeedMbitPerS) < kHighSpeedMbitPerS) {
    findings.push_back({Grade::kProblem, "USB",
                        fmt::format("its link runs at only {} Mbit/s", speed),
                        "use a port of USB 2.0 or later, with no hub or extension"});
  }
  if (cameras.size() > 1 && Attribute(cameras[1], "busnum") == Attribute(camera, "busnum")) {
    findings.push_back({Grade::kNote, "USB", "two Kinects share one bus",
                        "a bus can carry the streams of only one"});
  }
  if (Attribute(camera, "power/control") == "auto") {
    findings.push_back(
        {Grade::kNote, "USB", "autosuspend is on, which can stop its streams", InstallRules()});
  }
}

}  // namespace

Examination ExamineKinectUsb(const fs::path& root) {
  const std::vector<fs::path> cameras = FindProducts(root, {"02ae", "02bf"});
  if (cameras.empty()) {
    // These parts run on the 5 V of USB.
    if (!FindProducts(root, {"02b0", "02c2"}).empty()) {
      return {true,
              {{Grade::kProblem, "power", "a Kinect is on USB, but its camera is not",
                "plug in its 12 V supply; on a Kobuki, switch the base on"}}};
    }
    if (!FindProducts(root, {"02c4", "02d8", "02d9"}).empty()) {
      return {true,
              {{Grade::kProblem, "USB", "this is a Kinect v2",
                "only the v1 has a driver here; a plugin can supply another"}}};
    }
    return {false,
            {{Grade::kProblem, "USB", "no Kinect is on any USB bus",
              "plug in its USB cable and its 12 V supply"}}};
  }

  const bool is_for_windows = Attribute(cameras.front(), "idProduct") == "02bf";
  const char* model = FindProducts(root, {"02b0"}).empty() ? "Kinect 1473" : "Kinect 1414";
  std::vector<Finding> findings = {
      {Grade::kFine, "USB",
       fmt::format("{} on bus {}", is_for_windows ? "Kinect for Windows" : model,
                   Attribute(cameras.front(), "busnum"))},
      {Grade::kFine, "power", "its camera is powered"},
      CheckPermission(root, cameras.front())};
  CheckLink(cameras, findings);
  std::error_code unreadable;
  if (fs::exists(root / "sys/module/gspca_kinect", unreadable)) {
    findings.push_back({Grade::kNote, "kernel module",
                        "gspca_kinect is loaded, and takes it for a webcam",
                        "if it does not open, run `echo blacklist gspca_kinect | sudo tee "
                        "/etc/modprobe.d/kinect.conf && sudo modprobe -r gspca_kinect`"});
  } else {
    findings.push_back({Grade::kFine, "kernel module", "gspca_kinect is not loaded"});
  }
  return {true, findings};
}

}  // namespace skopos::hw
