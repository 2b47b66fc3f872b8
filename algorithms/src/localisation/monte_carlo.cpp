#include "skopos/algorithms/localisation/monte_carlo.hpp"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>
#include <utility>

#include "localisation/doubt.hpp"
#include "localisation/evidence.hpp"
#include "localisation/spread.hpp"
#include "skopos/algorithms/filtering/resampling.hpp"
#include "skopos/core/error.hpp"

namespace skopos::algorithms {
namespace {

// Rooms repeat themselves, so a wrong pose can fit most of a scan. It is challenged by a search
// after 8, 32, 128... scans, counted from the last time that the fit fell sharply.
constexpr int kFirstChallenge = 8;
constexpr int kChallengeGrowth = 4;
constexpr double kTellingFit = 0.12;

Eigen::Matrix3d SquareRoot(const Eigen::Matrix3d& covariance) {
  return (covariance + 1e-12 * Eigen::Matrix3d::Identity()).llt().matrixL();
}

Eigen::Vector3d StandardNormal(Random& random) {
  return Eigen::Vector3d{random.Normal(), random.Normal(), random.Normal()};
}

}  // namespace

void MonteCarloOptions::Declare(OptionSet& options) {
  options.Add("particles", particles, "While the pose is known").Range(20, 1e6);
  options.Add("search_particles", search_particles, "While it is not; 400 a square metre will do")
      .Range(100, 1e7);
  options.Add("jitter", jitter_m, "Noise added to each particle at each measurement")
      .Unit("m")
      .Range(0, 1);
  options.Add("jitter_deg", jitter_deg, "The same for its heading").Unit("deg").Range(0, 45);
  options.Add("found_sigma", found_sigma_m, "A search ends once the position is this sure")
      .Unit("m")
      .Positive(100);
  sightings.Declare(options);
  options.Add("beams", beams, "How many of a scan are used").Range(10, 10'000);
  options.Add("wall_sigma", wall_sigma_m, "How far from a wall a beam may end")
      .Unit("m")
      .Range(0.005, 0.4);
  options.Add("min_fit", min_fit, "It is lost while a smaller share of the beams ends on walls")
      .Range(0, 1);
}

class MonteCarloLocaliser::Filter {
 public:
  Filter(const MonteCarloOptions& options, const Map& map, const RobotPrior& prior,
         const Random& random)
      : options_(options),
        landmarks_(map.landmarks),
        wheel_sigmas_(prior.wheel_sigmas),
        random_(random),
        estimate_(prior.start) {
    if (!map.walls.empty()) walls_.emplace(map.walls);
    if (!walls_ && landmarks_.empty()) throw InputError("the map has no landmarks and no walls");
    if (!prior.start) return;
    const Eigen::Matrix3d root = SquareRoot(prior.start->covariance);
    for (int i = 0; i < options.particles; ++i) {
      particles_.emplace_back(prior.start->mean + root * StandardNormal(random_));
    }
    log_weights_.resize(particles_.size());
  }

  void Move(const Motion& motion) {
    displacement_.Add(motion);
    if (displacement_.IsLong()) CatchUp(0);
  }

  bool See(std::span<const Sighting> sightings) {
    return Update(SightingEvidence(sightings, landmarks_, options_.sightings));
  }

  bool See(std::span<const Eigen::Vector2d> points_m) {
    if (!walls_) return false;
    const ScanEvidence scan(points_m, *walls_, options_);
    if (!Update(scan)) return false;
    if (estimate_) Challenge(scan);
    return true;
  }

  std::optional<UncertainPose> Estimate() const {
    return estimate_ ? std::optional(estimate_->Then(Step())) : std::nullopt;
  }

  std::span<const PlanarPose> particles() const { return particles_; }

 private:
  // No particle has errors of its own wheels, so they count as noise.
  UncertainPose Step() const {
    const Eigen::Matrix3d spread = displacement_.by_wheel_errors * wheel_sigmas_.asDiagonal();
    return {displacement_.step.mean, displacement_.step.covariance + spread * spread.transpose()};
  }

  void CatchUp(double jitters) {
    estimate_ = Estimate();
    UncertainPose step = Step();
    const Eigen::Vector3d jitter(options_.jitter_m, options_.jitter_m,
                                 ToRadians(options_.jitter_deg));
    step.covariance.diagonal() += (jitters * jitter).cwiseAbs2();
    const Eigen::Matrix3d root = SquareRoot(step.covariance);
    for (PlanarPose& particle : particles_) {
      particle = Compose(particle, step.mean + root * StandardNormal(random_));
    }
    displacement_ = {};
  }

  // Some of the old particles stay, in case the measurements were at fault.
  void Restart(std::vector<PlanarPose> suggested) {
    const std::size_t kept = std::min(particles_.size(), suggested.size() / 10);
    for (std::size_t i = 0; i < kept; ++i) {
      suggested.push_back(particles_[i * particles_.size() / kept]);
    }
    particles_ = std::move(suggested);
    log_weights_.assign(particles_.size(), 0);
    estimate_.reset();
    doubt_.Restart();
    usual_fit_ = 0;
    RestartChallenges();
  }

  bool Update(const Evidence& evidence) {
    if (evidence.size() == 0) return false;
    CatchUp(estimate_ ? 1 : 2);
    if (particles_.empty() || doubt_.IsLost()) {
      Restart(evidence.Suggest(options_.search_particles, random_));
    }
    for (std::size_t i = 0; i < particles_.size(); ++i) {
      log_weights_[i] += evidence.LogLikelihood(particles_[i]);
    }
    const std::vector<double> weights = NormaliseLogWeights(log_weights_);
    const PlanarPose best = particles_[std::ranges::max_element(weights) - weights.begin()];
    doubt_.Add(evidence.Misfit(best), evidence.size());

    const UncertainPose cloud = Summarise(weights, best);
    const bool is_found =
        estimate_ ? !doubt_.IsLost()
                  : doubt_.IsSettled() && IsGathered(cloud.covariance, options_.found_sigma_m);
    estimate_ = is_found ? std::optional(cloud) : std::nullopt;
    if (EffectiveSampleSize(weights) < static_cast<double>(weights.size()) / 2) Resample(weights);
    return true;
  }

  UncertainPose Summarise(std::span<const double> weights, const PlanarPose& best) const {
    Eigen::Vector3d first = Eigen::Vector3d::Zero();
    Eigen::Matrix3d second = Eigen::Matrix3d::Zero();
    for (std::size_t i = 0; i < particles_.size(); ++i) {
      const Eigen::Vector3d offset = Difference(particles_[i], best);
      first += weights[i] * offset;
      second += weights[i] * offset * offset.transpose();
    }
    UncertainPose cloud{best + first, second - first * first.transpose()};
    cloud.mean.z() = WrapAngle(cloud.mean.z());
    return cloud;
  }

  void Resample(std::span<const double> weights) {
    const int now = static_cast<int>(particles_.size());
    const int count = estimate_ ? options_.particles : std::max(options_.particles, now);
    std::vector<PlanarPose> drawn;
    drawn.reserve(count);
    for (const int parent : ResampleSystematic(weights, count, random_)) {
      drawn.push_back(particles_[parent]);
    }
    particles_ = std::move(drawn);
    log_weights_.assign(count, 0);
  }

  void RestartChallenges() {
    scans_ = 0;
    next_challenge_ = kFirstChallenge;
  }

  void Challenge(const ScanEvidence& scan) {
    const double fit = scan.Fit(estimate_->mean);
    if (fit < usual_fit_ - kTellingFit && scans_ >= kFirstChallenge) RestartChallenges();
    usual_fit_ = scans_ == 0 ? fit : std::lerp(usual_fit_, fit, 0.3);
    if (++scans_ < next_challenge_) return;
    next_challenge_ *= kChallengeGrowth;
    if (fit + kTellingFit >= 1) return;
    std::vector<PlanarPose> rivals = scan.Suggest(options_.search_particles, random_);
    const auto wins = [&](const PlanarPose& rival) { return scan.Fit(rival) > fit + kTellingFit; };
    if (std::ranges::any_of(rivals, wins)) Restart(std::move(rivals));
  }

  MonteCarloOptions options_;
  std::vector<Landmark> landmarks_;
  std::optional<DistanceField> walls_;
  Eigen::Vector3d wheel_sigmas_;
  Random random_;
  std::vector<PlanarPose> particles_;
  std::vector<double> log_weights_;
  std::optional<UncertainPose> estimate_;  // Before the displacement.
  Displacement displacement_;
  Doubt doubt_;
  double usual_fit_ = 0;
  std::int64_t scans_ = 0;
  std::int64_t next_challenge_ = kFirstChallenge;
};

MonteCarloLocaliser::MonteCarloLocaliser(const MonteCarloOptions& options, const Map& map,
                                         const RobotPrior& prior, const Random& random)
    : filter_(std::make_unique<Filter>(options, map, prior, random)) {}

MonteCarloLocaliser::~MonteCarloLocaliser() = default;

void MonteCarloLocaliser::Move(const Motion& motion) { filter_->Move(motion); }

bool MonteCarloLocaliser::See(std::span<const Sighting> sightings) {
  return filter_->See(sightings);
}

bool MonteCarloLocaliser::See(std::span<const Eigen::Vector2d> scan_points_m) {
  return filter_->See(scan_points_m);
}

std::optional<UncertainPose> MonteCarloLocaliser::Estimate() const { return filter_->Estimate(); }

std::span<const PlanarPose> MonteCarloLocaliser::particles() const { return filter_->particles(); }

}  // namespace skopos::algorithms
