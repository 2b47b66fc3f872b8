#include "viewer/desk.hpp"

#include <fcntl.h>

#include <csignal>
#include <fstream>
#include <sstream>
#include <thread>

#include "skopos/core/detail/descriptor.hpp"
#include "skopos/core/detail/text.hpp"

namespace skopos::test {

void Await(const std::string& what, const std::function<bool()>& condition) {
  for (int attempt = 0; attempt < 4000; ++attempt) {
    if (condition()) return;
    std::this_thread::sleep_for(std::chrono::milliseconds(30));
  }
  throw std::runtime_error("waited in vain for " + what);
}

Desk::Desk(int width, int height) {
  const std::filesystem::path number = Write("display", "");
  const detail::Descriptor out(open(number.c_str(), O_WRONLY | O_CLOEXEC), "display");
  const detail::Descriptor log(open(Write("display.log", "").c_str(), O_WRONLY | O_CLOEXEC), "log");
  display_ = std::make_unique<detail::ChildProcess>(detail::ChildProcess::Launch{
      .arguments = {"Xvfb", "-displayfd", "3", "-noreset", "-nolisten", "tcp", "-screen", "0",
                    fmt::format("{}x{}x24", width, height)},
      .descriptors = {{2, log.get()}, {3, out.get()}}});
  Await("Xvfb", [&] { return ReadFile(number).ends_with('\n'); });
  environment = {{"DISPLAY", fmt::format(":{}", detail::Trim(ReadFile(number)))},
                 {"SKOPOS_VIEW_MAP", path() / "controls"},
                 {"SKOPOS_SCALE", "1"},
                 {"LP_NUM_THREADS", "0"}};
}

// Killed outright, Xvfb would leave its socket behind.
Desk::~Desk() {
  program_.reset();
  display_->Signal(SIGTERM);
  display_->WaitFor(std::chrono::seconds(10));
}

void Desk::Open(std::vector<std::string> arguments) {
  std::filesystem::remove(path() / "controls");
  arguments.insert(arguments.begin(), BuiltProgram());
  arguments.insert(arguments.end(), {"--threads", "1", "--no-report", "--plugin",
                                     BuiltProgram().replace_filename("viewer_probe.so")});
  program_ = Start(arguments);
}

Outcome Desk::AwaitEnd() {
  Await("the program's end", [&] { return program_->WaitFor({}).has_value(); });
  return Finish(*program_);
}

Outcome Desk::Quit() {
  Do("key ctrl+q");
  return AwaitEnd();
}

std::map<std::string, std::string> Desk::Map() const {
  if (program_->WaitFor({})) throw std::runtime_error("it has ended: " + Finish(*program_).err);
  std::map<std::string, std::string> map;
  std::ifstream file(path() / "controls");
  for (std::string name, value; std::getline(file, name, '\t') && std::getline(file, value);) {
    map[name] = value;
  }
  return map;
}

std::string Desk::Read(const std::string& name) const {
  std::map<std::string, std::string> map;
  Await(name, [&] {
    map = Map();
    return map.contains(name) && map["settled"] == "yes";
  });
  return map[name];
}

void Desk::Expect(const std::string& name, const std::string& value) const {
  Await(fmt::format("{} to be {}", name, value), [&] { return Read(name) == value; });
}

Eigen::Vector2i Desk::Spot(const std::string& name, double across, double down) const {
  Eigen::Vector4d area;
  std::istringstream(Read(name)) >> area[0] >> area[1] >> area[2] >> area[3];
  return Eigen::Vector2d(area[0] + across * area[2], area[1] + down * area[3]).cast<int>();
}

void Desk::Click(const std::string& name, double across, double down) const {
  const Eigen::Vector2i spot = Spot(name, across, down);
  Do(fmt::format("mousemove {} {} click 1", spot.x(), spot.y()));
}

void Desk::Drag(const Eigen::Vector2i& from, const Eigen::Vector2i& to, int button) const {
  Do(fmt::format("mousemove {} {} mousedown {} mousemove {} {} mouseup {}", from.x(), from.y(),
                 button, to.x(), to.y(), button));
}

void Desk::Enter(const std::string& name, const std::string& text) const {
  Click(name);
  Expect("typing", "yes");
  Do("key ctrl+a");
  RunXdotool({"type", text});
  Do("key Return");
  Expect("typing", "no");
}

void Desk::Do(const std::string& words) const { RunXdotool(detail::Split(words, ' ')); }

void Desk::RunXdotool(std::vector<std::string> words) const {
  words.insert(words.begin(), "xdotool");
  const detail::ChildProcess::Ending ending = detail::ChildProcess({words, environment}).Wait();
  if (ending.status != 0 || ending.signal != 0) {
    throw std::runtime_error("xdotool " + ending.InWords());
  }
}

}  // namespace skopos::test
