#pragma once

#include <Eigen/Core>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "cli/program.hpp"

namespace skopos::test {

// Throws, with `what` in the message, unless the condition comes true within two minutes.
void Await(const std::string& what, const std::function<bool()>& condition);

// A display of its own, with the program's window on it and a hand on the mouse and keys.
class Desk : public Workplace {
 public:
  explicit Desk(int width = 1024, int height = 600);
  Desk(const Desk&) = delete;
  Desk& operator=(const Desk&) = delete;
  ~Desk();

  // Starts the program, with the probe's stages loaded.
  void Open(std::vector<std::string> arguments);
  Outcome AwaitEnd();
  Outcome Quit();

  // What the window says under that name, once it says anything.
  std::string Read(const std::string& name) const;
  void Expect(const std::string& name, const std::string& value) const;
  bool Shows(const std::string& name) const { return Map().contains(name); }

  // A point of a control, by the shares of its width and height.
  Eigen::Vector2i Spot(const std::string& name, double across = 0.5, double down = 0.5) const;

  void Click(const std::string& name, double across = 0.5, double down = 0.5) const;
  void Drag(const Eigen::Vector2i& from, const Eigen::Vector2i& to, int button = 1) const;
  void Enter(const std::string& name, const std::string& text) const;

  // Words for xdotool, such as "keydown w".
  void Do(const std::string& words) const;

 private:
  std::map<std::string, std::string> Map() const;
  void RunXdotool(std::vector<std::string> words) const;

  std::unique_ptr<detail::ChildProcess> display_;
  std::unique_ptr<detail::ChildProcess> program_;
};

}  // namespace skopos::test
