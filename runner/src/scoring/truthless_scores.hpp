#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "skopos/core/detail/rasteriser.hpp"
#include "skopos/core/frame.hpp"
#include "skopos/core/value.hpp"
#include "skopos/runner/detail/run_record.hpp"
#include "skopos/runner/detail/scenario.hpp"

namespace skopos::runner {

// What can be known of the poses of parts and cameras without truth: the metrics `no_truth.*`.
// They can show that an estimate is bad, but never that it is right.
class TruthlessScores {
 public:
  explicit TruthlessScores(const Scenario& scenario);  // It must outlive this.

  void BeginFrame(const Frame& frame);
  void Add(const Value& estimate);

  void Report(Metrics& metrics) const;

 private:
  // The positions of one subject over about a second.
  struct Spell {
    Time start{};
    std::vector<Eigen::Vector3d> positions_m;
    std::int64_t frame = 0;  // The last in which it was seen.
  };

  void Follow(const std::string& subject, Time time, const Eigen::Vector3d& position_m);
  void Compare(const Mesh& mesh, const Pose& camera_from_part);

  const Knowledge& knowledge_;
  std::size_t subjects_ = 0;  // Whose poses the pipeline sets out to give.
  Frame frame_;
  std::int64_t frames_ = 0;
  std::int64_t tracked_ = 0;
  std::map<std::string, Spell> spells_;
  std::optional<detail::Raster> raster_;
  std::vector<double> residuals_mm_;
  std::vector<double> jitters_mm_;
};

}  // namespace skopos::runner
