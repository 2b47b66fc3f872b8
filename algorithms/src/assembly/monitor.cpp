#include "skopos/algorithms/assembly/monitor.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>

#include "assembly/progress.hpp"

namespace skopos::algorithms {

void MonitorOptions::Declare(OptionSet& options) {
  options.Add("confirm", confirm_s, "How long two parts are within the margins before it counts")
      .Unit("s")
      .Range(0, 60);
  options.Add("release", release_s, "How long they are seen apart before that counts")
      .Unit("s")
      .Range(0, 60);
  options.Add("release_margins", release_margins, "How many margins off is apart").Range(1, 4);
  options.Add("misfit", misfit_s, "How long they touch outside the margins before it is a mistake")
      .Unit("s")
      .Range(0, 3600);
  options.Add("sharpness", sharpness, "How fast a joint's score falls beyond the margins")
      .Positive(1000);
}

class AssemblyMonitor::State {
 public:
  State(const MonitorOptions& options, const Knowledge& knowledge)
      : parts_(knowledge.parts.size()),
        pieces_(PiecesOf(knowledge)),
        contacts_(options, pieces_, knowledge.Products()),
        poses_(pieces_.size(), Pose::Identity()),
        groups_(pieces_.size()) {
    for (Structure& structure : knowledge.Products())
      products_.emplace_back(std::move(structure), pieces_);
  }

  Report Update(Workbench bench) {
    if (bench.parts.size() != parts_) throw std::invalid_argument("give a view of each part");
    for (std::size_t i = parts_; i < pieces_.size(); ++i)
      bench.parts.push_back({pieces_[i].fixed_pose});
    Report report;
    contacts_.Update(bench, report);
    const std::vector<Contact> joints = contacts_.Joints();
    const std::vector<Contact> misfits = contacts_.Misfits();
    Idealise(bench, joints);

    if (matches_.empty() || !report.connected.empty() || !report.disconnected.empty()) {
      const Up up = bench.table ? Up(bench.table->up) : std::nullopt;
      matches_.clear();
      for (const Product& product : products_)
        matches_.push_back(product.Explain(joints, poses_, up));
    }
    for (std::size_t i = 0; i < products_.size(); ++i) {
      report.products.push_back(ProgressOf(products_[i], matches_[i],
                                           {pieces_, bench, joints, misfits, poses_, groups_}));
    }
    return report;
  }

 private:
  // Each group of joined pieces hangs exactly from one that is in view, so that the shape of what
  // has been built depends neither on noise nor on where a lost part was last seen.
  void Idealise(const Workbench& bench, const std::vector<Contact>& joints) {
    std::vector<int> roots(pieces_.size());
    std::iota(roots.rbegin(), roots.rend(), 0);  // Fixtures come first.
    std::ranges::stable_partition(roots, [&](int piece) {
      return bench.parts[piece].camera_from_part && !bench.parts[piece].is_hidden;
    });
    std::ranges::fill(groups_, -1);
    for (const int root : roots) {
      if (groups_[root] < 0)
        Hang(root, root, bench.parts[root].camera_from_part.value_or(poses_[root]), joints);
    }
  }

  void Hang(int piece, int group, const Pose& pose, const std::vector<Contact>& joints) {
    groups_[piece] = group;
    poses_[piece] = pose;
    for (const Contact& joint : joints) {
      const auto [first, second] = joint.pieces;
      if (first == piece && groups_[second] < 0)
        Hang(second, group, pose * joint.first_from_second, joints);
      if (second == piece && groups_[first] < 0)
        Hang(first, group, pose * joint.first_from_second.inverse(), joints);
    }
  }

  std::size_t parts_;
  std::vector<Piece> pieces_;
  ContactWatch contacts_;
  std::vector<Product> products_;
  std::vector<Match> matches_;
  std::vector<Pose> poses_;
  std::vector<int> groups_;
};

AssemblyMonitor::AssemblyMonitor(const MonitorOptions& options, const Knowledge& knowledge)
    : state_(std::make_unique<State>(options, knowledge)) {}
AssemblyMonitor::AssemblyMonitor(AssemblyMonitor&&) noexcept = default;
AssemblyMonitor& AssemblyMonitor::operator=(AssemblyMonitor&&) noexcept = default;
AssemblyMonitor::~AssemblyMonitor() = default;

AssemblyMonitor::Report AssemblyMonitor::Update(const Workbench& bench) {
  return state_->Update(bench);
}

}  // namespace skopos::algorithms
