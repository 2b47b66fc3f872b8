#pragma once

#include <memory>

#include "command.hpp"

// Each is in the file of its name, and has a row in main.cpp.
namespace skopos::cli {

std::unique_ptr<Command> MakeRun();
std::unique_ptr<Command> MakeView();  // In run.cpp.
std::unique_ptr<Command> MakeSweep();
std::unique_ptr<Command> MakeCompare();
std::unique_ptr<Command> MakeScore();
std::unique_ptr<Command> MakeNew();
std::unique_ptr<Command> MakeEmulate();
std::unique_ptr<Command> MakeDoctor();
std::unique_ptr<Command> MakeCalibrateCamera();
std::unique_ptr<Command> MakeList();
std::unique_ptr<Command> MakeDescribe();
std::unique_ptr<Command> MakeExport();
std::unique_ptr<Command> MakeMarkers();

}  // namespace skopos::cli
