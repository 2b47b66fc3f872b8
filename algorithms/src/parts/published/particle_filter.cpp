#include "parts/published/particle_filter.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>

#include "skopos/algorithms/filtering/resampling.hpp"
#include "skopos/core/trace.hpp"

namespace skopos::algorithms {
namespace {

constexpr double kFramesPerS = 30;

// Moves whatever the links join to `leader`, directly or not, into its exact place.
void Carry(int leader, std::span<const Link> links, int particle, std::vector<bool>& moved,
           Scene& scene) {
  moved[leader] = true;
  for (const Link& link : links) {
    if (particle >= link.particles || (link.first != leader && link.second != leader)) continue;
    const bool is_first = link.first == leader;
    const int follower = is_first ? link.second : link.first;
    if (moved[follower]) continue;
    scene[follower].MoveTo(*scene[leader].pose *
                           (is_first ? link.first_from_second : link.first_from_second.inverse()));
    Carry(follower, links, particle, moved, scene);
  }
}

// Either the part just drawn leads its group, or it follows a partner.
void ApplyLinks(int part, bool leads, std::span<const Link> links, int particle, Scene& scene) {
  std::vector<int> partners;
  for (const Link& link : links) {
    if (particle >= link.particles) continue;
    if (link.first == part) partners.push_back(link.second);
    if (link.second == part) partners.push_back(link.first);
  }
  if (partners.empty()) return;
  std::vector<bool> moved(scene.size());
  const int leader = leads ? part : partners[(particle / 2) % partners.size()];
  Carry(leader, links, particle, moved, scene);
}

bool AreTwins(const Scene& a, const Scene& b) {
  return std::ranges::equal(a, b, [](const Placement& p, const Placement& q) {
    return p.occlusion == q.occlusion && (!p.pose || p.pose->matrix() == q.pose->matrix());
  });
}

}  // namespace

Vector6d PredictStep(const PartTrackerOptions::Motion& motion, const Vector6d& velocity,
                     const Eigen::Vector3d& pull, double frames) {
  Vector6d step = frames * motion.velocity_factor * velocity;
  step.head<3>() += motion.colour_gain * pull;
  return step;
}

ParticleFilter::ParticleFilter(const PartTrackerOptions& options, const SceneScorer& scorer)
    : options_(options), scorer_(scorer) {
  const std::size_t parts = scorer.models().size();
  particles_.assign(options.particles,
                    {.scene = Scene(parts),
                     .starts = std::vector<Pose>(parts, Pose::Identity()),
                     .velocities = std::vector<Vector6d>(parts, Vector6d::Zero())});
}

void ParticleFilter::Update(double elapsed_s, std::span<const BlobInput> inputs,
                            std::span<const Link> links, Random random) {
  SKOPOS_ZONE("particle filter");
  // After a long gap, neither the old velocity nor more noise would help.
  const double frames = std::clamp(elapsed_s * kFramesPerS, 0.25, 4.0);
  Coast(frames);
  for (int part = 0; part < std::ssize(inputs); ++part) {
    if (!particles_.front().scene[part].pose) continue;
    tbb::parallel_for(0, options_.particles, [&](int i) {
      Particle& particle = particles_[i];
      Draw(part, frames, inputs[part], random.At(part).At(i), particle);
      ApplyLinks(part, i % 2 == 0, links, i, particle.scene);
      const double log_likelihood = scorer_.Score(particle.scene);
      particle.log_weight += log_likelihood - particle.log_likelihood;
      particle.log_likelihood = log_likelihood;
    });
    ResampleIfUneven(random.At(part));
  }
  for (Particle& particle : particles_) {
    for (std::size_t part = 0; part < inputs.size(); ++part) {
      if (!particle.scene[part].pose) continue;
      particle.velocities[part] =
          scorer_.models()[part].StepBetween(particle.starts[part], *particle.scene[part].pose) /
          frames;
    }
  }
}

// Until its own turn to be drawn, a part moves on without noise.
void ParticleFilter::Coast(double frames) {
  for (Particle& particle : particles_) {
    particle.log_likelihood = 0;
    for (std::size_t part = 0; part < particle.scene.size(); ++part) {
      if (!particle.scene[part].pose) continue;
      particle.starts[part] = *particle.scene[part].pose;
      const Vector6d step =
          PredictStep(options_.motion, particle.velocities[part], Eigen::Vector3d::Zero(), frames);
      particle.scene[part].MoveTo(scorer_.models()[part].Stepped(particle.starts[part], step));
    }
  }
}

void ParticleFilter::Draw(int part, double frames, const BlobInput& input, Random random,
                          Particle& particle) const {
  const PartTrackerOptions::Motion& motion = options_.motion;
  const PartModel& model = scorer_.models()[part];
  const Pose& start = particle.starts[part];
  const double heed = random.Uniform() < motion.colour_share ? input.confidence : 0;
  const Vector6d step = PredictStep(motion, particle.velocities[part],
                                    heed * (input.centre - model.Centre(start)), frames);
  particle.scene[part].MoveTo(model.Jittered(model.Stepped(start, step),
                                             frames * motion.position_sigma_m,
                                             frames * motion.rotation_sigma_rad, random));
}

void ParticleFilter::ResampleIfUneven(Random random) {
  const std::vector<double> weights = Weights();
  if (KlFromUniform(weights) <= options_.filter.max_kl) return;
  std::vector<Particle> children;
  children.reserve(particles_.size());
  for (const int parent : ResampleSystematic(weights, options_.particles, random)) {
    children.emplace_back(particles_[parent]).log_weight = 0;
  }
  particles_ = std::move(children);
}

std::vector<double> ParticleFilter::Weights() const {
  std::vector<double> log_weights(particles_.size());
  std::ranges::transform(particles_, log_weights.begin(), &Particle::log_weight);
  return NormaliseLogWeights(log_weights);
}

void ParticleFilter::Place(int part, const Pose& pose) {
  for (Particle& particle : particles_) {
    particle.scene[part] = {.pose = pose};
    particle.velocities[part].setZero();
  }
}

Scene ParticleFilter::Mean() const {
  const std::vector<double> weights = Weights();
  Scene mean = std::ranges::max_element(particles_, {}, &Particle::log_weight)->scene;
  for (std::size_t part = 0; part < mean.size(); ++part) {
    if (!mean[part].pose) continue;
    const PartModel& model = scorer_.models()[part];
    Vector6d step = Vector6d::Zero();
    for (std::size_t i = 0; i < particles_.size(); ++i) {
      step += weights[i] * model.StepBetween(*mean[part].pose, *particles_[i].scene[part].pose);
    }
    mean[part].MoveTo(model.Stepped(*mean[part].pose, step));
  }
  return mean;
}

// Resampling leaves runs of equal particles, and each run needs only one set of maps.
void ParticleFilter::CorrectOcclusion() {
  SKOPOS_ZONE("correct occlusion");
  std::vector<std::size_t> run_starts = {0};
  for (std::size_t i = 1; i < particles_.size(); ++i) {
    if (!AreTwins(particles_[i].scene, particles_[i - 1].scene)) run_starts.push_back(i);
  }
  run_starts.push_back(particles_.size());
  tbb::parallel_for(std::size_t{0}, run_starts.size() - 1, [&](std::size_t run) {
    Scene& scene = particles_[run_starts[run]].scene;
    scorer_.CorrectOcclusion(scene);
    for (std::size_t i = run_starts[run] + 1; i < run_starts[run + 1]; ++i) {
      particles_[i].scene = scene;
    }
  });
}

}  // namespace skopos::algorithms
