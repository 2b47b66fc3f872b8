#pragma once

#include <optional>

#include "parts/hybrid/evidence.hpp"
#include "parts/hybrid/refiner.hpp"

namespace skopos::algorithms {

// A pose that a frame shows a part at.
struct Sighting {
  Fit fit;
  double score = 0;
  Agreement agreement;
};

// What is believed about one part, from frame to frame.
class PartTrack {
 public:
  using State = PartStatus::State;

  // The model and the options must outlive the track.
  PartTrack(const Part& part, const PartModel& model, const PartTrackerOptions& options);

  // Moves on to a frame, in which the part is not yet seen.
  void Predict(Time now);

  void See(const Sighting& sighting);   // Near where it was expected.
  void Find(const Sighting& sighting);  // Anywhere.
  void Unsee();                         // Takes either back.
  void Carry(const Pose& pose);         // To where the parts that it is joined to put it.

  // Ends the frame. For a part that was not seen, `held` is how the frame bears its pose out.
  void Conclude(const Agreement& held);

  const PartModel& model() const { return *model_; }
  ColourModel& colours() { return colours_; }
  const ColourModel& colours() const { return colours_; }

  // As of the last frame that was concluded.
  State state() const { return state_; }
  const Agreement& last_agreement() const { return last_agreement_; }

  const std::optional<Pose>& pose() const { return pose_; }  // Absent while it is lost.
  const std::optional<Sighting>& sighting() const { return sighting_; }
  const std::optional<Pose>& last_pose() const { return last_pose_; }  // Kept while it is lost.
  const Prior& prior() const { return prior_; }
  Eigen::Vector3d velocity_m_per_s() const { return velocity_.head<3>(); }
  double elapsed_s() const { return elapsed_s_; }  // Since the last frame.
  bool was_ever_seen() const { return last_seen_.has_value(); }

  // How unlikely it is that the part is now at that place, as a negative log-density.
  double Surprise(const Eigen::Vector3d& centre) const;

  PartEstimate Estimate() const;

 private:
  double UnseenS() const { return last_seen_ ? ToSeconds(now_ - *last_seen_) : 0; }
  void Adopt(const Sighting& sighting);

  const PartModel* model_;
  const PartTrackerOptions* options_;
  ColourModel colours_;
  State state_ = State::kLost;
  std::optional<Pose> pose_;
  std::optional<Pose> last_pose_;
  Vector6d velocity_ = Vector6d::Zero();  // A step a second.
  Matrix6d covariance_;
  Agreement last_agreement_;
  std::optional<Time> last_seen_;
  std::optional<Time> refuted_since_;
  bool was_moving_ = false;  // When it was last seen.

  // Of the present frame.
  Time now_{};
  double elapsed_s_ = 0;
  Prior prior_;
  std::optional<Sighting> sighting_;
  bool moves_on_ = false;
};

}  // namespace skopos::algorithms
