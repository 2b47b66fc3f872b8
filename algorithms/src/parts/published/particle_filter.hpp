#pragma once

#include <optional>
#include <span>
#include <vector>

#include "parts/blob_input.hpp"
#include "parts/published/scene_scorer.hpp"

namespace skopos::algorithms {

// Two parts that some of the particles are to hold exactly joined (section 5.3).
struct Link {
  int first = 0;
  int second = 0;
  Pose first_from_second = Pose::Identity();
  int particles = 0;
};

// The step that a part takes in `frames` thirtieths of a second, before noise (equations
// 4.24-4.26). Velocity is in steps a frame, and `pull` is the colour input u.
Vector6d PredictStep(const PartTrackerOptions::Motion& motion, const Vector6d& velocity,
                     const Eigen::Vector3d& pull, double frames);

// Hypotheses about all parts at once, sampled one part at a time (algorithm 5).
class ParticleFilter {
 public:
  // Every part starts lost. The scorer must outlive the filter.
  ParticleFilter(const PartTrackerOptions& options, const SceneScorer& scorer);

  // Moves on to the scorer's latest frame. There is an input for each part.
  void Update(double elapsed_s, std::span<const BlobInput> inputs, std::span<const Link> links,
              Random random);

  // Puts a part at rest at one pose in every particle.
  void Place(int part, const Pose& pose);

  // The weighted mean poses, with the occlusion maps of the heaviest particle.
  Scene Mean() const;

  // Ends the frame.
  void CorrectOcclusion();

 private:
  struct Particle {
    Scene scene;
    std::vector<Pose> starts;  // Each part's pose at the last frame.
    std::vector<Vector6d> velocities;
    double log_likelihood = 0;  // Of this frame, as far as `log_weight` includes it.
    double log_weight = 0;
  };

  void Coast(double frames);
  void Draw(int part, double frames, const BlobInput& input, Random random,
            Particle& particle) const;
  void ResampleIfUneven(Random random);
  std::vector<double> Weights() const;

  PartTrackerOptions options_;
  const SceneScorer& scorer_;
  std::vector<Particle> particles_;
};

}  // namespace skopos::algorithms
