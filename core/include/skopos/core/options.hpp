#pragma once

#include <deque>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "skopos/core/setting.hpp"

// An option is declared once, beside the member that holds it and its default:
//
//   struct BlurOptions {
//     double sigma_px = 2;
//     void Declare(OptionSet& options) {
//       options.Add("sigma_px", sigma_px, "Width of the blur").Unit("px").Range(0, 50);
//     }
//   };
//
// Parsing, checking, `skopos describe` and a run's resolved scenario all come from that. A member
// may be a bool, int, double, string, path, Rgb, Eigen vector or Pose; a struct with its own
// Declare; or a std::optional, std::vector or std::array of these. A std::optional is absent
// by default.
namespace skopos {

struct Limits {
  std::optional<double> min;
  std::optional<double> max;
  bool above_min = false;  // The minimum itself is not allowed.

  std::string InWords() const;  // Such as "from 0 to 1"; empty if there are none.
};

// What users are told about an option.
struct OptionInfo {
  std::string name;
  std::string help;
  std::string type;
  std::string unit;
  Limits limits;  // On every number in the value.
  std::vector<std::string> choices;
  bool required = false;
  Setting value;                    // The default; null if there is none.
  std::vector<OptionInfo> members;  // Of a struct, or of each struct in a list or map.
};

class Option {
 public:
  Option& Unit(std::string unit);
  Option& Range(double min, double max);
  Option& AtLeast(double min);
  Option& Positive(std::optional<double> max = std::nullopt);
  Option& Within(const Limits& limits);
  Option& Required();

  // Runs when the user has set this option, before those declared after it are read. A preset uses
  // it to change their defaults.
  Option& Then(std::function<void()> action);

 private:
  friend class OptionSet;

  OptionInfo info_;
  std::function<void(const Setting&, const Limits&)> read_;
  std::function<Setting()> write_;
  std::function<std::vector<OptionInfo>()> members_;
  std::function<void()> then_;
};

// The options of one struct, bound to its members. The struct must outlive the set.
class OptionSet {
 public:
  template <class T>
  Option& Add(std::string name, T& member, std::string help);

  // A map from names to structs that have a `name` member, kept in the order written.
  template <class T>
  Option& AddNamed(std::string name, std::vector<T>& member, std::string help);

  // One of several words, in any letter case, each standing for a value such as an enumerator.
  template <class T>
  Option& AddChoice(std::string name, T& member, std::vector<std::pair<std::string, T>> choices,
                    std::string help);

  // Runs after reading, to check options against each other or derive from them. It reports a
  // problem with `given.Near(KEY).Fail(...)`.
  void Check(std::function<void(const Setting& given)> check);

  // Sets the members that `given` names. Throws InputError for an unknown key or a bad value.
  void Read(const Setting& given) const;

  Setting Write() const;
  std::vector<OptionInfo> Describe() const;

 private:
  Option& Declare(std::string name, std::string help, std::string type,
                  std::function<void(const Setting&, const Limits&)> read,
                  std::function<Setting()> write);

  std::deque<Option> options_;
  std::vector<std::function<void(const Setting&)>> checks_;
};

// The same for a whole struct that has a Declare.
template <class T>
void ReadOptions(const Setting& given, T& object);
template <class T>
Setting WriteOptions(const T& object);
template <class T>
std::vector<OptionInfo> DescribeOptions(const T& object);

}  // namespace skopos

#include "skopos/core/detail/option_codecs.hpp"
