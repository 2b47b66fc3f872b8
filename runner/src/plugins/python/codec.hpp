#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <stdexcept>

#include "plugins/python/array_file.hpp"
#include "plugins/python/fields.hpp"
#include "plugins/python/process.hpp"

// Encode and Decode turn the structs of fields.hpp, and all that they are made of, into messages
// and back. Images, matrices and lists of points become NumPy arrays. Decode throws on a mismatch.
namespace skopos::runner::python {

// How an element of an image or a list lies in an array: as one scalar, or along a last side.
template <class Element>
struct Dense {};

template <class Scalar, int Width>
struct DenseOf {
  static constexpr int kWidth = Width;
  static constexpr const char* kType = std::is_same_v<Scalar, double>         ? "float64"
                                       : std::is_same_v<Scalar, float>        ? "float32"
                                       : std::is_same_v<Scalar, std::uint8_t> ? "uint8"
                                                                              : "uint32";
};
template <class Scalar>
  requires std::is_floating_point_v<Scalar> || std::is_same_v<Scalar, std::uint8_t>
struct Dense<Scalar> : DenseOf<Scalar, 0> {};
template <class Scalar, int Width>
struct Dense<Eigen::Matrix<Scalar, Width, 1>> : DenseOf<Scalar, Width> {};
template <>
struct Dense<Rgb> : DenseOf<std::uint8_t, 3> {};
template <>
struct Dense<std::array<std::uint32_t, 3>> : DenseOf<std::uint32_t, 3> {};

using Sides = std::vector<std::int64_t>;

template <class Element>
Json EncodeArray(std::span<const Element> elements, Sides shape, ArrayFile& arrays) {
  if (Dense<Element>::kWidth > 0) shape.push_back(Dense<Element>::kWidth);
  return {{"$", "array"},
          {"dtype", Dense<Element>::kType},
          {"shape", shape},
          {"offset", arrays.Append(std::as_bytes(elements))}};
}

// The lengths of an array's first sides, once it is known to be whole and of these elements.
template <class Element>
Sides SidesOf(const Json& json, std::size_t count, const ArrayFile& arrays) {
  constexpr int kWidth = Dense<Element>::kWidth;
  if (json.is_null()) throw std::runtime_error("it cannot be None");
  Sides shape = json.at("shape");
  if (json.at("dtype") != Dense<Element>::kType || shape.size() != count + (kWidth > 0 ? 1 : 0) ||
      (kWidth > 0 && shape.back() != kWidth) || std::ranges::min(shape) < 0) {
    throw std::runtime_error("it is the wrong kind of array");
  }
  shape.resize(count);
  double byte_count = sizeof(Element);
  for (const std::int64_t side : shape) byte_count *= static_cast<double>(side);
  arrays.CheckHolds(json.at("offset"), byte_count);
  return shape;
}

template <class T>
concept IsRecord = requires { Record<T>::kFields; };
template <class T>
concept IsImage = requires(T image) { image->pixels(); };
template <class T>
concept IsOptional = requires(T value) { value.has_value(); };
template <class T>
concept IsMatrix = requires { T::RowsAtCompileTime; };
template <class T>
concept IsList = requires(T list) { list.emplace_back(); };
template <class T>
concept IsDenseList = IsList<T> && requires { Dense<typename T::value_type>::kType; };

inline constexpr std::array<std::string_view, 3> kSpaces = {"image", "camera", "world"};

template <class T>
Json Encode(const T& value, ArrayFile& arrays) {
  if constexpr (IsRecord<T>) {
    Json json = {{"$", Record<T>::kClass}};
    std::apply(
        [&](auto... field) { ((json[field.name] = Encode(value.*field.member, arrays)), ...); },
        Record<T>::kFields);
    return json;
  } else if constexpr (IsOptional<T>) {
    return value ? Encode(*value, arrays) : Json();
  } else if constexpr (IsImage<T>) {
    return value ? EncodeArray(value->pixels(), {value->height(), value->width()}, arrays) : Json();
  } else if constexpr (std::is_same_v<T, Pose>) {
    return Encode(value.matrix(), arrays);
  } else if constexpr (IsMatrix<T>) {
    const Sides shape = value.cols() > 1 ? Sides{value.rows(), value.cols()} : Sides{value.rows()};
    std::array<double, T::SizeAtCompileTime> numbers{};
    for (int i = 0; i < value.size(); ++i) numbers[i] = value(i / value.cols(), i % value.cols());
    return EncodeArray<double>(numbers, shape, arrays);
  } else if constexpr (IsDenseList<T>) {
    return EncodeArray(std::span(value), {std::ssize(value)}, arrays);
  } else if constexpr (IsList<T>) {
    Json list = Json::array();
    for (const auto& item : value) list.push_back(Encode(item, arrays));
    return list;
  } else if constexpr (std::is_same_v<T, Rgb>) {
    return {value.r, value.g, value.b};
  } else if constexpr (std::is_same_v<T, Time>) {
    return ToSeconds(value);
  } else if constexpr (std::is_same_v<T, Drawing::Space>) {
    return kSpaces.at(static_cast<std::size_t>(value));
  } else {
    return value;
  }
}

template <class T>
void Decode(const Json& json, const ArrayFile& arrays, T& value);

template <class T, class Pointer>
void DecodeField(const Json& json, const ArrayFile& arrays, Field<Pointer> field, T& value) {
  try {
    Decode(json.at(field.name), arrays, value.*field.member);
  } catch (const std::exception& error) {
    const std::string_view cause = error.what();  // The library's begin with a code in brackets.
    throw std::runtime_error(
        fmt::format("{}.{}: {}", Record<T>::kClass, field.name,
                    cause.starts_with('[') ? cause.substr(cause.find(']') + 2) : cause));
  }
}

template <class Pixel>
void DecodeImage(const Json& json, const ArrayFile& arrays,
                 std::shared_ptr<const Image<Pixel>>& value) {
  if (json.is_null()) return value.reset();
  const Sides sides = SidesOf<Pixel>(json, 2, arrays);
  if (std::ranges::min(sides) < 1 || std::ranges::max(sides) > kMaxImageSide) {
    throw std::runtime_error(fmt::format("each side must be from 1 to {} pixels", kMaxImageSide));
  }
  auto image = std::make_shared<Image<Pixel>>(sides[1], sides[0]);
  arrays.Read(json.at("offset"), std::as_writable_bytes(image->pixels()));
  value = std::move(image);
}

template <class Matrix>
void DecodeMatrix(const Json& json, const ArrayFile& arrays, Matrix& value) {
  const Sides shape = value.cols() > 1 ? Sides{value.rows(), value.cols()} : Sides{value.rows()};
  if (SidesOf<double>(json, shape.size(), arrays) != shape) {
    throw std::runtime_error("it has the wrong shape");
  }
  std::array<double, Matrix::SizeAtCompileTime> numbers{};
  arrays.Read(json.at("offset"), std::as_writable_bytes(std::span(numbers)));
  for (int i = 0; i < value.size(); ++i) value(i / value.cols(), i % value.cols()) = numbers[i];
  if (!value.allFinite()) {
    throw std::runtime_error("it is not finite; while a thing is not known, publish nothing");
  }
}

void DecodePlain(const Json& json, Rgb& value);
void DecodePlain(const Json& json, Time& value);
void DecodePlain(const Json& json, Drawing::Space& value);

template <class T>
void DecodePlain(const Json& json, T& value) {
  json.get_to(value);
}

template <class T>
void Decode(const Json& json, const ArrayFile& arrays, T& value) {
  if constexpr (IsRecord<T>) {
    std::apply([&](auto... field) { (DecodeField(json, arrays, field, value), ...); },
               Record<T>::kFields);
  } else if constexpr (IsOptional<T>) {
    value.reset();
    if (!json.is_null()) Decode(json, arrays, value.emplace());
  } else if constexpr (IsImage<T>) {
    DecodeImage(json, arrays, value);
  } else if constexpr (std::is_same_v<T, Pose>) {
    DecodeMatrix(json, arrays, value.matrix());
    if (!value.matrix().row(3).isApprox(Eigen::RowVector4d::UnitW(), 1e-4)) {
      throw std::runtime_error("the last row of a pose must be 0, 0, 0, 1; is it transposed?");
    }
  } else if constexpr (IsMatrix<T>) {
    DecodeMatrix(json, arrays, value);
  } else if constexpr (IsDenseList<T>) {
    value.resize(SidesOf<typename T::value_type>(json, 1, arrays).front());
    arrays.Read(json.at("offset"), std::as_writable_bytes(std::span(value)));
  } else if constexpr (IsList<T>) {
    value.clear();
    for (const Json& item : json) Decode(item, arrays, value.emplace_back());
  } else {
    DecodePlain(json, value);
  }
}

}  // namespace skopos::runner::python
