#include "window/window.hpp"

#include <GLFW/glfw3.h>
#include <backends/imgui_impl_glfw.h>
#include <backends/imgui_impl_opengl3.h>
#include <fmt/format.h>
#include <imgui.h>

#include <cstdlib>
#include <stdexcept>
#include <utility>

#include "skopos/core/detail/text.hpp"
#include "skopos/core/error.hpp"
#include "window/theme.hpp"

namespace skopos::viewer {
namespace {

constexpr float kUsualWidth = 1440;
constexpr float kUsualHeight = 860;
constexpr int kDrawingsToSettle = 2;  // ImGui sizes what is new from its previous drawing.

[[noreturn]] void Fail(std::string_view problem, std::string_view advice) {
  const char* cause = nullptr;
  glfwGetError(&cause);
  throw std::runtime_error(fmt::format(
      "cannot open a window: {} ({}). {}. With no display, --video FILE.mp4 saves a run as a video",
      problem, cause != nullptr ? cause : "no cause was given", advice));
}

std::optional<float> ChosenScale() {
  const char* word = std::getenv("SKOPOS_SCALE");
  if (word == nullptr || *word == '\0') return std::nullopt;
  const double scale = detail::ParseNumber(word).value_or(0);
  if (scale >= 0.5 && scale <= 4) return static_cast<float>(scale);
  throw InputError(
      fmt::format("SKOPOS_SCALE: expected a number from 0.5 to 4, found {}", detail::Quote(word)));
}

}  // namespace

struct Window::Library {
  Library() {
    if (glfwInit() == 0) Fail("there is no display", "Use a desktop, `ssh -X` or `xvfb-run`");
  }
  Library(const Library&) = delete;
  Library& operator=(const Library&) = delete;
  ~Library() { glfwTerminate(); }
};

Window::Window() : library_(std::make_unique<Library>()) {
  float scale = 1;
  int left = 0;
  int top = 0;
  int width = 1280;
  int height = 720;
  if (GLFWmonitor* monitor = glfwGetPrimaryMonitor()) {
    glfwGetMonitorContentScale(monitor, &scale, nullptr);
    glfwGetMonitorWorkarea(monitor, &left, &top, &width, &height);
  }
  scale = ChosenScale().value_or(scale);
  glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 3);
  glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 0);
  glfwWindowHint(GLFW_DEPTH_BITS, 0);
  glfwWindowHint(GLFW_STENCIL_BITS, 0);
  window_ = glfwCreateWindow(std::min(width, static_cast<int>(kUsualWidth * scale)),
                             std::min(height, static_cast<int>(kUsualHeight * scale)), "Skopos",
                             nullptr, nullptr);
  if (window_ == nullptr) Fail("OpenGL 3 is missing", "Install libgl1-mesa-dri");
  glfwSetWindowSizeLimits(window_, std::min(width, static_cast<int>(960 * scale)),
                          std::min(height, static_cast<int>(540 * scale)), GLFW_DONT_CARE,
                          GLFW_DONT_CARE);
  glfwMakeContextCurrent(window_);
  glfwSwapInterval(0);  // Waiting for the screen would hold up the keys that stop a robot.

  ImGui::CreateContext();
  ImGuiIO& io = ImGui::GetIO();
  io.IniFilename = nullptr;
  io.ConfigInputTextCursorBlink = false;
  io.ConfigDragClickToInputText = true;
  ImGui_ImplGlfw_InitForOpenGL(window_, false);
  io.KeyMap[ImGuiKey_Tab] = -1;  // It would move into a text field, and so silence the keys.
  ImGui_ImplOpenGL3_Init("#version 130");
  Listen();
}

Window::~Window() {
  ImGui_ImplOpenGL3_Shutdown();
  ImGui_ImplGlfw_Shutdown();
  ImGui::DestroyContext();
}

Window& Window::Of(GLFWwindow* window) {
  return *static_cast<Window*>(glfwGetWindowUserPointer(window));
}

void Window::Listen() {
  using Kind = Event::Kind;
  glfwSetWindowUserPointer(window_, this);
  glfwSetCursorPosCallback(window_, [](GLFWwindow* window, double x, double y) {
    Of(window).events_.push_back({.x = static_cast<float>(x), .y = static_cast<float>(y)});
  });
  glfwSetCursorEnterCallback(window_, [](GLFWwindow* window, int is_inside) {
    if (is_inside != 0 || !Of(window).buttons_.empty()) return;
    Of(window).events_.push_back({.x = -1e6, .y = -1e6});
  });
  glfwSetMouseButtonCallback(window_, [](GLFWwindow* window, int button, int action, int /*mods*/) {
    Of(window).events_.push_back({Kind::kButton, button, action == GLFW_PRESS});
  });
  glfwSetScrollCallback(window_, [](GLFWwindow* window, double /*x*/, double y) {
    Of(window).events_.push_back({.kind = Kind::kScroll, .y = static_cast<float>(y)});
  });
  glfwSetCharCallback(window_, [](GLFWwindow* window, unsigned letter) {
    Of(window).events_.push_back({Kind::kLetter, static_cast<int>(letter)});
  });
  glfwSetKeyCallback(window_,
                     [](GLFWwindow* window, int key, int /*scancode*/, int action, int /*mods*/) {
                       if (action == GLFW_REPEAT || key < 0) return;
                       Window& self = Of(window);
                       self.events_.push_back({Kind::kKey, key, action == GLFW_PRESS});
                       if (action == GLFW_PRESS) {
                         self.held_.insert(key);
                         self.pressed_.insert(key);
                       } else {
                         self.held_.erase(key);
                       }
                     });
  glfwSetWindowFocusCallback(window_, [](GLFWwindow* window, int has_focus) {
    if (has_focus == 0) Of(window).held_.clear();
  });
  glfwSetWindowRefreshCallback(window_, [](GLFWwindow* window) { Of(window).Unsettle(); });
}

void Window::WaitForEvents(double limit_s) { glfwWaitEventsTimeout(limit_s); }

void Window::Unsettle() { drawings_to_settle_ = kDrawingsToSettle; }

bool Window::is_closing() const { return glfwWindowShouldClose(window_) != 0; }

void Window::SetTitle(const std::string& title) {
  if (std::exchange(title_, title) != title) glfwSetWindowTitle(window_, title.c_str());
}

void Window::PassOnEvents() {
  using Kind = Event::Kind;
  ImGuiIO& io = ImGui::GetIO();
  // A key that is held to drive goes on sending letters, which nothing reads.
  const bool has_news = std::ranges::any_of(
      events_, [&](const Event& event) { return event.kind != Kind::kLetter || io.WantTextInput; });
  drawings_to_settle_ = has_news ? kDrawingsToSettle : std::max(0, drawings_to_settle_ - 1);
  bool is_first = true;
  for (bool is_full = false; !is_full && !events_.empty(); is_first = false) {
    const Event event = events_.front();
    const bool is_typing = io.WantTextInput && !io.KeyCtrl && event.code < GLFW_KEY_ESCAPE;
    is_full = event.kind == Kind::kButton || (event.kind == Kind::kKey && !is_typing);
    if (is_full && !is_first) break;
    events_.pop_front();
    if (event.kind == Kind::kMove) pointer_ = event;
    if (event.kind == Kind::kScroll) io.MouseWheel += event.y;
    if (event.kind == Kind::kLetter) io.AddInputCharacter(event.code);
    if (event.kind == Kind::kKey) {
      ImGui_ImplGlfw_KeyCallback(window_, event.code, 0, event.is_down ? GLFW_PRESS : GLFW_RELEASE,
                                 0);
    }
    if (event.kind == Kind::kButton && event.is_down) buttons_.insert(event.code);
    if (event.kind == Kind::kButton && !event.is_down) buttons_.erase(event.code);
  }
  io.MousePos = {pointer_.x, pointer_.y};
  for (int button = 0; button < ImGuiMouseButton_COUNT; ++button) {
    io.MouseDown[button] = buttons_.contains(button);
  }
}

// The window may have been moved to a screen of another density.
void Window::FollowScale() {
  float scale = 1;
  glfwGetWindowContentScale(window_, &scale, nullptr);
  scale = ChosenScale().value_or(std::clamp(scale, 0.5F, 4.F));
  if (scale == scale_) return;
  ApplyTheme(scale);
  if (std::exchange(scale_, scale) == 0) return;
  ImGui_ImplOpenGL3_DestroyFontsTexture();
  ImGui_ImplOpenGL3_CreateFontsTexture();
}

void Window::Draw(const std::function<void()>& content, ColourImage* copy) {
  FollowScale();
  ImGui_ImplOpenGL3_NewFrame();
  ImGui_ImplGlfw_NewFrame();
  PassOnEvents();
  ImGui::NewFrame();
  content();
  ImGui::Render();

  int width = 0;
  int height = 0;
  glfwGetFramebufferSize(window_, &width, &height);
  glViewport(0, 0, width, height);
  const ImVec4 ground = ImGui::ColorConvertU32ToFloat4(kGround);
  glClearColor(ground.x, ground.y, ground.z, 1);
  glClear(GL_COLOR_BUFFER_BIT);
  ImGui_ImplOpenGL3_RenderDrawData(ImGui::GetDrawData());
  if (copy != nullptr) {
    *copy = ColourImage(width, height);
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    glReadPixels(0, 0, width, height, GL_RGB, GL_UNSIGNED_BYTE, copy->row(0));
    for (int y = 0; y < height / 2; ++y) {
      std::swap_ranges(copy->row(y), copy->row(y) + width, copy->row(height - 1 - y));
    }
  }
  glfwSwapBuffers(window_);
}

}  // namespace skopos::viewer
