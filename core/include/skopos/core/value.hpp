#pragma once

#include <concepts>
#include <memory>
#include <string>
#include <string_view>
#include <utility>

#include "skopos/core/time.hpp"

namespace skopos {

// Any struct with a `static constexpr std::string_view kTypeName` can pass between stages. The
// name is what identifies it, in plugins too, so it must be unique.
template <class T>
concept ValueType = requires {
  { T::kTypeName } -> std::convertible_to<std::string_view>;
};

// An immutable sample or estimate of any type, cheap to copy.
class Value {
 public:
  template <ValueType T>
  Value(T data, Time time, std::string subject = {}, std::string source = {})
      : type_(T::kTypeName),
        data_(std::make_shared<const T>(std::move(data))),
        time_(time),
        subject_(std::move(subject)),
        source_(std::move(source)) {}

  std::string_view type() const { return type_; }
  Time time() const { return time_; }
  const std::string& subject() const { return subject_; }  // A part, robot, target or device.
  const std::string& source() const { return source_; }    // The stage that made it, if any.

  // Null if it is of another type.
  template <ValueType T>
  const T* As() const {
    return type_ == T::kTypeName ? static_cast<const T*>(data_.get()) : nullptr;
  }

 private:
  std::string_view type_;
  std::shared_ptr<const void> data_;
  Time time_;
  std::string subject_;
  std::string source_;
};

// A Value whose type is known, used like a pointer to it.
template <ValueType T>
class Stamped : public Value {
 public:
  explicit Stamped(const Value& value) : Value(value) {}

  const T& operator*() const { return *As<T>(); }
  const T* operator->() const { return As<T>(); }
};

}  // namespace skopos
