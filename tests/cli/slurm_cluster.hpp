#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "skopos/core/detail/child_process.hpp"

namespace skopos::test {

// A Slurm of one node, with its own key, state and ports on loopback. It lives as long as the
// object, and shares nothing with any Slurm or munge that the machine may run.
class SlurmCluster {
 public:
  // What keeps this machine from running one; empty if nothing does.
  static std::string Obstacle();

  explicit SlurmCluster(int max_array_size);
  SlurmCluster(const SlurmCluster&) = delete;
  SlurmCluster& operator=(const SlurmCluster&) = delete;
  ~SlurmCluster();

  std::filesystem::path configuration() const { return folder_ / "slurm.conf"; }  // SLURM_CONF.
  std::string Log() const;

 private:
  void Start(std::vector<std::string> command);

  std::filesystem::path folder_;
  std::vector<std::unique_ptr<detail::ChildProcess>> daemons_;
};

}  // namespace skopos::test
