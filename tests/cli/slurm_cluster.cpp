#include "cli/slurm_cluster.hpp"

#include <arpa/inet.h>
#include <fcntl.h>
#include <fmt/format.h>
#include <pwd.h>

#include <csignal>
#include <fstream>
#include <sstream>

#include "cli/program.hpp"
#include "skopos/core/detail/descriptor.hpp"
#include "skopos/core/detail/files.hpp"
#include "skopos/core/detail/text.hpp"

namespace skopos::test {
namespace {

namespace fs = std::filesystem;

std::string HostName() {
  std::array<char, 256> name{};
  gethostname(name.data(), name.size() - 1);
  return name.data();
}

// Slurm listens on the address of the machine's own name, so that must be a loopback one.
std::string LoopbackAddress() {
  std::ifstream hosts("/etc/hosts");
  for (std::string line; std::getline(hosts, line);) {
    std::istringstream words(line.substr(0, line.find('#')));
    std::string address;
    words >> address;
    for (std::string name; words >> name;) {
      if (name == HostName()) return address.starts_with("127.") ? address : "";
    }
  }
  return "";
}

// A port that is free again once this is gone.
struct FreePort {
  detail::Descriptor holder{socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0), "socket"};
  int number = 0;

  FreePort() {
    sockaddr_in place = {.sin_family = AF_INET};
    inet_pton(AF_INET, LoopbackAddress().c_str(), &place.sin_addr);
    socklen_t size = sizeof(place);
    EXPECT_EQ(bind(holder.get(), reinterpret_cast<sockaddr*>(&place), size), 0);
    getsockname(holder.get(), reinterpret_cast<sockaddr*>(&place), &size);
    number = ntohs(place.sin_port);
  }
};

std::string Configuration(const fs::path& folder, int max_array_size) {
  const FreePort controller;
  const FreePort node;
  return fmt::format(R"(ClusterName=skopos-test
SlurmctldHost={host}({address})
SlurmctldPort={controller}
SlurmdPort={node}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser={user}
SlurmdUser={user}
AuthInfo=socket={folder}/munge.socket
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
SlurmdLogFile={folder}/slurmd.log
MailProg=/bin/true
MessageTimeout=60
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
MaxArraySize={limit}
NodeName=node NodeHostname={host} NodeAddr={address} CPUs=4
PartitionName=short Nodes=node Default=YES State=UP
)",
                     fmt::arg("host", detail::Split(HostName(), '.').front()),
                     fmt::arg("address", LoopbackAddress()),
                     fmt::arg("controller", controller.number), fmt::arg("node", node.number),
                     fmt::arg("user", getpwuid(getuid())->pw_name),
                     fmt::arg("folder", folder.string()), fmt::arg("limit", max_array_size));
}

}  // namespace

std::string SlurmCluster::Obstacle() {
  for (const char* program :
       {"sbatch", "/usr/sbin/munged", "/usr/sbin/slurmctld", "/usr/sbin/slurmd"}) {
    if (!detail::FindProgram(program)) return fmt::format("{} is not installed", program);
  }
  return LoopbackAddress().empty() ? "/etc/hosts gives this machine no loopback address" : "";
}

SlurmCluster::SlurmCluster(int max_array_size) {
  std::string name = "/tmp/skopos-slurm-XXXXXX";  // Short and plain, for a socket and for Slurm.
  if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot make " + name);
  folder_ = name;
  fs::create_directory(folder_ / "state");
  fs::create_directory(folder_ / "spool");
  detail::WriteFile(configuration(), Configuration(folder_, max_array_size));
  const auto flag = [&](const char* key, const char* file) {
    return fmt::format("--{}={}", key, (folder_ / file).string());
  };
  detail::ChildProcess({{"/usr/sbin/mungekey", "--create", flag("keyfile", "munge.key")}}).Wait();
  // --force, as the folder is closed to other users.
  Start({"/usr/sbin/munged", "--foreground", "--force", "--origin=" + LoopbackAddress(),
         flag("socket", "munge.socket"), flag("key-file", "munge.key"),
         flag("pid-file", "munge.pid"), flag("seed-file", "munge.seed")});
  EXPECT_TRUE(AppearsSoon(folder_ / "munge.pid")) << Log();
  Start({"/usr/sbin/slurmctld", "-D"});
  EXPECT_TRUE(AppearsSoon(folder_ / "state" / "clustername")) << Log();
  Start({"/usr/sbin/slurmd", "-D", "-N", "node"});
}

SlurmCluster::~SlurmCluster() {
  for (; !daemons_.empty(); daemons_.pop_back()) {
    daemons_.back()->Signal(SIGTERM);
    daemons_.back()->WaitFor(std::chrono::seconds(20));
  }
  std::error_code ignored;
  fs::remove_all(folder_, ignored);
}

std::string SlurmCluster::Log() const { return ReadFile(folder_ / "log"); }

void SlurmCluster::Start(std::vector<std::string> command) {
  const detail::Descriptor log(
      open((folder_ / "log").c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0600), "log");
  daemons_.push_back(std::make_unique<detail::ChildProcess>(
      detail::ChildProcess::Launch{std::move(command),
                                   {{"SLURM_CONF", configuration()}},
                                   {{1, log.get()}, {2, log.get()}},
                                   folder_}));
}

}  // namespace skopos::test
