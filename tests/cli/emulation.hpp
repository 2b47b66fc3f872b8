#pragma once

#include <csignal>

#include "cli/program.hpp"
#include "skopos/core/detail/text.hpp"

namespace skopos::test {

// `skopos emulate`, running beside a test in the same working folder.
class Emulating {
 public:
  Emulating(const Workplace& place, std::vector<std::string> arguments) : place_(place) {
    for (std::string& word : arguments) word = detail::ShellQuote(word);
    process_ = own_.Start({"sh", "-c",
                           "cd " + detail::ShellQuote(place.path().string()) + " && exec " +
                               detail::ShellQuote(BuiltProgram().string()) + " emulate " +
                               detail::Join(arguments, " ") + " >" +
                               detail::ShellQuote((own_ / "said").string())});
    if (AppearsSoon(own_ / "said")) command_ = detail::Split(ReadFile(own_ / "said"), '\n').at(2);
  }
  Emulating(const Emulating&) = delete;
  Emulating& operator=(const Emulating&) = delete;
  ~Emulating() { End(); }

  // Runs the command that it printed, as a user's shell would, with some words replaced or added.
  Outcome Connect(const std::string& more, const std::string& from = "--hw",
                  const std::string& to = "--hw") const {
    std::string command = command_;
    return place_.Run(
        {"sh", "-c", command.replace(command.find(from), from.size(), to) + " " + more});
  }

  Outcome End() {
    process_->Signal(SIGINT);
    return own_.Finish(*process_);
  }

 private:
  const Workplace& place_;
  Workplace own_;
  std::unique_ptr<detail::ChildProcess> process_;
  std::string command_;
};

}  // namespace skopos::test
