#include <csignal>

#include "command_line.hpp"
#include "commands.hpp"
#include "skopos/core/detail/allocator.hpp"
#include "skopos/core/error.hpp"
#include "terminal.hpp"

int main(int argc, char** argv) {
  using namespace skopos::cli;
  const std::vector<CommandEntry> commands = {
      {"run", "Run a scenario in the simulator, on a recording or on real devices", &MakeRun},
      {"view", "Watch and steer a run in a window, or choose one from a list", &MakeView},
      {"sweep", "Run many seeds, values or recordings, here or on a cluster", &MakeSweep},
      {"compare", "Set runs or sweeps side by side, and test their differences", &MakeCompare},
      {"score", "Score the result files of any program against a truth", &MakeScore},
      {"new", "Start a plugin or a scenario of your own", &MakeNew},
      {"doctor", "Check the Kinect and the base, without moving anything", &MakeDoctor},
      {"calibrate-camera", "Find a camera's intrinsics from a printed board", &MakeCalibrateCamera},
      {"emulate", "Serve a simulation as a Kinect and a base, for `run --hw`", &MakeEmulate},
      {"list", "Show the shipped scenarios and the stages", &MakeList},
      {"describe", "Show a scenario, a recording, a stage's options, the keys, or the metrics",
       &MakeDescribe},
      {"export", "Convert a recording, or simulate a scenario as a labelled data set", &MakeExport},
      {"markers", "Write pages of ArUco markers to print", &MakeMarkers},
  };

  skopos::detail::KeepFreedMemory();
  // A reader that has gone, or a full disk, is then an error that leaves a valid folder.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  try {
    return Dispatch(commands, {argv + 1, argv + argc});
  } catch (const skopos::InputError& error) {
    PrintError(error.what());
    return kBadInput;
  } catch (const std::exception& error) {
    PrintError(error.what());
    return kFault;
  }
}
