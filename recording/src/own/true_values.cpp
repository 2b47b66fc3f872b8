#include "own/true_values.hpp"

#include <mutex>
#include <set>

#include "skopos/core/estimates.hpp"
#include "skopos/core/part_status.hpp"

namespace skopos::recording {
namespace ros {

template <>
struct Layout<PartPose> {
  static void Fields(auto& self, auto& field) { field("", self.camera_from_part); }
};

template <>
struct Layout<PartStatus> {
  static void Fields(auto& self, auto& field) {
    field("", self.state);
    field("", self.confidence);
  }
};

template <>
struct Layout<CameraPose> {
  static void Fields(auto& self, auto& field) { field("", self.world_from_camera); }
};

template <>
struct Layout<RobotPose> {
  static void Fields(auto& self, auto& field) { field("", self.world_from_robot); }
};

template <>
struct Layout<Event> {
  static void Fields(auto& self, auto& field) {
    field("", self.kind);
    field("", self.message);
  }
};

template <>
struct Layout<skopos::Number> {
  static void Fields(auto& self, auto& field) { field("", self.value); }
};

}  // namespace ros

namespace own {
namespace {

// Another type of truth needs a Layout and a place here, and no new version of the format.
template <class Visit>
void ForEachType(const Visit& visit) {
  std::apply(
      [&](auto&&... blank) { (visit(blank), ...); },
      std::tuple<PartPose, CameraPose, RobotPose, Event, Number, WheelCalibration, PartStatus>());
}

// Lays a value's fields out as numbers and texts. An optional is a 0 or 1, and then its content.
struct Flattener {
  ros::TrueValue& out;

  void operator()(std::string_view /*name*/, const double& number) {
    out.numbers.push_back(number);
  }
  void operator()(std::string_view /*name*/, const PartStatus::State& state) {
    out.numbers.push_back(static_cast<int>(state));
  }
  void operator()(std::string_view /*name*/, const std::string& text) { out.texts.push_back(text); }

  void operator()(std::string_view /*name*/, std::span<const double, 16> numbers) {
    out.numbers.insert(out.numbers.end(), numbers.begin(), numbers.end());
  }

  template <class T>
  void operator()(std::string_view name, const std::optional<T>& value) {
    out.numbers.push_back(value ? 1 : 0);
    if (value) (*this)(name, *value);
  }

  template <class T>
  void operator()(std::string_view /*name*/, const T& value) {
    ros::Layout<T>::Fields(value, *this);
  }
};

struct Unflattener {
  std::span<const double> numbers;
  std::span<const std::string> texts;

  template <class T>
  static const T& Take(std::span<const T>& items) {
    if (items.empty()) throw InputError("a true value lacks some of its fields");
    return std::exchange(items, items.subspan(1)).front();
  }

  void operator()(std::string_view /*name*/, double& number) { number = Take(numbers); }
  void operator()(std::string_view /*name*/, std::string& text) { text = Take(texts); }

  void operator()(std::string_view /*name*/, PartStatus::State& state) {
    const double number = Take(numbers);
    if (number != 0 && number != 1 && number != 2)
      throw InputError("a part's true state is unknown");
    state = static_cast<PartStatus::State>(static_cast<int>(number));
  }

  void operator()(std::string_view /*name*/, std::span<double, 16> matrix) {
    for (double& number : matrix) number = Take(numbers);
  }

  template <class T>
  void operator()(std::string_view name, std::optional<T>& value) {
    if (Take(numbers) != 0) (*this)(name, value.emplace());
  }

  template <class T>
  void operator()(std::string_view /*name*/, T& value) {
    ros::Layout<T>::Fields(value, *this);
  }
};

void WarnOnce(std::string_view type) {
  static std::mutex mutex;
  static std::set<std::string, std::less<>> types;
  const std::lock_guard lock(mutex);
  if (types.emplace(type).second)
    Warn(fmt::format("true values of type {} are not recorded", type));
}

}  // namespace

std::vector<ros::TrueValue> ToMessages(const std::vector<Value>& values) {
  std::vector<ros::TrueValue> messages;
  for (const Value& value : values) {
    const std::size_t before = messages.size();
    ForEachType([&]<class T>(const T& /*blank*/) {
      if (value.type() != T::kTypeName) return;
      messages.push_back({value.time(), std::string(value.type()), value.subject()});
      Flattener{messages.back()}("", *value.As<T>());
    });
    if (messages.size() == before) WarnOnce(value.type());
  }
  return messages;
}

std::vector<Value> FromMessages(const std::vector<ros::TrueValue>& messages) {
  std::vector<Value> values;
  for (const ros::TrueValue& message : messages) {
    ForEachType([&]<class T>(T& data) {
      if (message.type != T::kTypeName) return;
      Unflattener{message.numbers, message.texts}("", data);
      values.emplace_back(std::move(data), message.time, message.subject);
    });
  }
  return values;
}

}  // namespace own
}  // namespace skopos::recording
