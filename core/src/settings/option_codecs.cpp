#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>

#include "skopos/core/detail/text.hpp"
#include "skopos/core/options.hpp"

namespace skopos::detail {
namespace {

constexpr std::array<std::pair<std::string_view, Rgb>, 14> kColours = {{
    {"red", {200, 35, 35}},
    {"orange", {235, 125, 25}},
    {"yellow", {230, 200, 30}},
    {"green", {40, 160, 65}},
    {"cyan", {35, 180, 200}},
    {"blue", {35, 75, 200}},
    {"purple", {125, 50, 175}},
    {"magenta", {205, 45, 160}},
    {"pink", {235, 140, 175}},
    {"brown", {120, 80, 45}},
    {"white", {235, 235, 235}},
    {"grey", {128, 128, 128}},
    {"gray", {128, 128, 128}},
    {"black", {25, 25, 25}},
}};

double Within(double number, const Limits& limits, const Setting& given) {
  const bool too_low =
      limits.min && (limits.above_min ? number <= *limits.min : number < *limits.min);
  if (too_low || (limits.max && number > *limits.max)) {
    given.Fail(fmt::format("{} is out of range: it must be {}", given.AsText(), limits.InWords()));
  }
  return number;
}

void Decode(const Setting& given, const Limits& limits, double& value) {
  value = Within(given.AsNumber(), limits, given);
}

void Decode(const Setting& given, const Limits& limits, std::int64_t& value) {
  value = given.AsInteger();
  Within(static_cast<double>(value), limits, given);
}

void Decode(const Setting& given, const Limits& limits, int& value) {
  const double number = Within(static_cast<double>(given.AsInteger()), limits, given);
  using Range = std::numeric_limits<int>;
  value = static_cast<int>(Within(number, {.min = Range::min(), .max = Range::max()}, given));
}

void Decode(const Setting& given, const Limits& /*limits*/, bool& value) {
  value = given.AsBoolean();
}

void Decode(const Setting& given, const Limits& /*limits*/, std::string& value) {
  value = given.AsText();
}

void Decode(const Setting& given, const Limits& /*limits*/, std::filesystem::path& value) {
  value = given.AsPath();
}

void Decode(const Setting& given, const Limits& /*limits*/, Setting& value) { value = given; }

void Decode(const Setting& given, const Limits& /*limits*/, Rgb& value) {
  const auto byte = [](auto number) { return static_cast<std::uint8_t>(number); };
  if (given.kind() == Setting::Kind::kList) {
    std::array<int, 3> channels{};
    Codec<std::array<int, 3>>::Read(given, {.min = 0, .max = 255}, channels);
    value = {byte(channels[0]), byte(channels[1]), byte(channels[2])};
    return;
  }
  if (given.kind() == Setting::Kind::kNull)
    given.Fail("expected a colour; put '#rrggbb' in quotes");
  const std::string& text = given.AsText();
  unsigned bits = 0;
  if (text.size() == 7 && text[0] == '#' &&
      std::from_chars(text.data() + 1, text.data() + 7, bits, 16).ptr == text.data() + 7) {
    value = {byte(bits >> 16), byte(bits >> 8), byte(bits)};
    return;
  }
  std::vector<std::string> names;
  names.reserve(kColours.size());
  for (const auto& colour : kColours) names.emplace_back(colour.first);
  value = kColours[ReadChoice(given, names)].second;
}

struct PoseByAngles {
  Eigen::Vector3d position_m = Eigen::Vector3d::Zero();
  Eigen::Vector3d rpy_deg = Eigen::Vector3d::Zero();

  void Declare(OptionSet& options) {
    options.Add("position", position_m, "x, y and z");
    options.Add("rpy_deg", rpy_deg, "Turns about the fixed x, y and z axes, in that order");
  }
};

// Snaps a rotation to a grid much coarser than the digits that Encode keeps, so that a written pose
// reads back as the very same bits and a resolved scenario repeats its run.
Eigen::Quaterniond Snapped(const Eigen::Quaterniond& rotation) {
  const Eigen::Array4d ratios = rotation.coeffs() / rotation.coeffs().cwiseAbs().maxCoeff();
  return Eigen::Quaterniond(Eigen::Vector4d((ratios * 1e9).round() / 1e9 + 0.0));
}

void Decode(const Setting& given, const Limits& /*limits*/, Pose& value) {
  PoseByAngles pose;
  Eigen::Quaterniond rotation = Eigen::Quaterniond::Identity();
  const std::vector<Setting>& items = given.items();
  if (given.kind() == Setting::Kind::kMap) {
    ReadOptions(given, pose);
    for (int axis = 0; axis < 3; ++axis) {
      rotation =
          Eigen::AngleAxisd(ToRadians(pose.rpy_deg[axis]), Eigen::Vector3d::Unit(axis)) * rotation;
    }
  } else if (items.size() == 3 || items.size() == 7) {
    for (std::size_t i = 0; i < items.size(); ++i) {
      (i < 3 ? pose.position_m.data()[i] : rotation.coeffs().data()[i - 3]) = items[i].AsNumber();
    }
    if (rotation.coeffs().isZero(0))
      given.Fail("the quaternion is all zeros; no rotation is 0, 0, 0, 1");
  } else {
    given.Fail(
        "expected a pose: [tx, ty, tz, qx, qy, qz, qw], [tx, ty, tz] or {position: [...], rpy_deg: "
        "[...]}");
  }
  value = MakePose(pose.position_m, Snapped(rotation));
}

Setting Encode(double value) { return Setting::Number(value); }
Setting Encode(std::int64_t value) { return Setting::Integer(value); }
Setting Encode(int value) { return Setting::Integer(value); }
Setting Encode(bool value) { return Setting::Boolean(value); }
Setting Encode(const std::string& value) { return Setting::Text(value); }
Setting Encode(const Setting& value) { return value; }

Setting Encode(const std::filesystem::path& value) {
  return value.empty() ? Setting() : Setting::Text(value.string());
}

Setting Encode(const Rgb& value) {
  for (const auto& [name, colour] : kColours) {
    if (colour == value) return Setting::Text(std::string(name));
  }
  return Setting::Text(fmt::format("#{:02x}{:02x}{:02x}", value.r, value.g, value.b));
}

Setting Encode(const Pose& value) {
  Setting list = WriteList(Eigen::Vector3d(value.translation()));
  const Eigen::Quaterniond rotation(value.linear());
  for (const double part : rotation.coeffs()) {
    list.Append(Setting::Number(std::round(part * 1e12) / 1e12 + 0.0));
  }
  return list;
}

}  // namespace

template <class T>
std::string Codec<T>::Type() {
  if (std::is_same_v<T, bool>) return "true or false";
  if (std::is_integral_v<T>) return "whole number";
  if (std::is_same_v<T, double>) return "number";
  if (std::is_same_v<T, std::filesystem::path>) return "path";
  if (std::is_same_v<T, Rgb>) return "colour";
  if (std::is_same_v<T, Pose>) return "pose";
  return std::is_same_v<T, Setting> ? "any" : "text";
}

template <class T>
void Codec<T>::Read(const Setting& given, const Limits& limits, T& value) {
  Decode(given, limits, value);
}

template <class T>
Setting Codec<T>::Write(const T& value) {
  return Encode(value);
}

template struct Codec<bool>;
template struct Codec<int>;
template struct Codec<std::int64_t>;
template struct Codec<double>;
template struct Codec<std::string>;
template struct Codec<std::filesystem::path>;
template struct Codec<Rgb>;
template struct Codec<Pose>;
template struct Codec<Setting>;

const std::vector<Setting>& ListOfSize(const Setting& given, std::size_t size) {
  if (given.kind() != Setting::Kind::kList || given.items().size() != size) {
    given.Fail(fmt::format("expected a list of {} values, found {}", size, Quote(given.ToLine())));
  }
  return given.items();
}

std::size_t ReadChoice(const Setting& given, const std::vector<std::string>& choices) {
  const std::string& word = given.AsText();
  const auto found = std::ranges::find(choices, ToLower(word), ToLower);
  if (found == choices.end()) {
    given.Fail(
        fmt::format("{} is not one of the choices; {}", Quote(word), Suggest(word, choices)));
  }
  return found - choices.begin();
}

bool IsName(std::string_view name) {
  const auto is_allowed = [](unsigned char code) {
    return code >= 0x80 || std::isalnum(code) != 0 || code == '-' || code == '_';
  };
  return !name.empty() && name.size() <= 100 && std::ranges::all_of(name, is_allowed);
}

void CheckName(const std::string& name, const Setting& where) {
  if (IsName(name)) return;
  where.Fail(
      fmt::format("{} cannot be a name: use up to 100 letters, digits, '-' and '_'", Quote(name)));
}

}  // namespace skopos::detail
