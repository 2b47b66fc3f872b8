#pragma once

#include <deque>
#include <functional>
#include <memory>
#include <set>
#include <string>

#include "skopos/core/image.hpp"

struct GLFWwindow;

namespace skopos::viewer {

// The window, with Dear ImGui set up in it.
//
// ImGui sees only the state of the mouse and keys at each drawing, and would miss a click that
// falls between two. So events wait in a queue here, and each drawing takes as many as it can tell
// apart.
class Window {
 public:
  // Throws, with advice, if there is no display or no OpenGL.
  Window();
  Window(const Window&) = delete;
  Window& operator=(const Window&) = delete;
  ~Window();

  void WaitForEvents(double limit_s);
  bool is_closing() const;

  // Whether the user has done something that the picture does not show yet.
  bool is_stale() const { return !events_.empty() || drawings_to_settle_ > 0; }

  // Asks for a few more drawings, as when the layout has changed.
  void Unsettle();

  // The keyboard as it is this moment, whatever has been drawn. Keys are GLFW's.
  bool IsHeld(int key) const { return held_.contains(key); }
  bool TakePress(int key) { return pressed_.erase(key) > 0; }

  // With `copy`, also gives what was drawn.
  void Draw(const std::function<void()>& content, ColourImage* copy = nullptr);
  void SetTitle(const std::string& title);

 private:
  struct Event {
    enum class Kind { kMove, kButton, kScroll, kKey, kLetter };
    Kind kind = Kind::kMove;
    int code = 0;
    bool is_down = false;
    float x = 0;
    float y = 0;
  };
  struct Library;

  static Window& Of(GLFWwindow* window);
  void Listen();
  void PassOnEvents();
  void FollowScale();

  std::unique_ptr<Library> library_;
  GLFWwindow* window_ = nullptr;
  std::string title_;
  float scale_ = 0;
  std::deque<Event> events_;
  int drawings_to_settle_ = 3;
  std::set<int> held_;
  std::set<int> pressed_;
  Event pointer_{.x = -1e6, .y = -1e6};
  std::set<int> buttons_;
};

}  // namespace skopos::viewer
