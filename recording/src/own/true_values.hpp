#pragma once

#include <vector>

#include "own/run_messages.hpp"
#include "skopos/core/value.hpp"

// Between the values that the truth gives and their messages.
namespace skopos::recording::own {

// Warns of a type that has no form here, and leaves it out.
std::vector<ros::TrueValue> ToMessages(const std::vector<Value>& values);

std::vector<Value> FromMessages(const std::vector<ros::TrueValue>& messages);

}  // namespace skopos::recording::own
