#pragma once

#include <string>
#include <string_view>

#include "plugins/python/process.hpp"
#include "skopos/core/stage.hpp"

// Values whose type is known only as the program runs, as messages and back.
namespace skopos::runner::python {

// The kTypeName for a class of python/skopos.py.
std::string_view TypeOfClass(std::string_view name);

// Whether both hold the very same data.
bool IsSame(const Value& a, const Value& b);

Json EncodeValue(const Value& value, ArrayFile& arrays);
Json EncodeSetup(const Setup& setup, ArrayFile& arrays);

// A value without a time of its own gets `now`.
Value DecodeValue(const Json& json, const ArrayFile& arrays, Time now, const std::string& source);
Command DecodeCommand(const Json& json, const ArrayFile& arrays);

}  // namespace skopos::runner::python
