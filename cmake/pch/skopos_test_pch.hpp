#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "skopos_pch.hpp"
