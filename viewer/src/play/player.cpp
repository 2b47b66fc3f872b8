#include "play/player.hpp"

#include <fmt/format.h>

#include <utility>

namespace skopos::viewer {
namespace {

using namespace std::chrono_literals;

constexpr auto kPublishingGap = 25ms;
constexpr auto kLongestSilence = 250ms;
constexpr auto kLongestLag = 100ms;  // Lost time beyond this is not made up.
constexpr double kLongestStepS = 2;  // For a camera that has fallen silent.

}  // namespace

Player::Player(const Request& request)
    : run_(request),
      is_paused_(request.starts_paused),
      speed_(request.speed),
      status_(std::make_shared<const Status>(Status{.phase = request.scenario.scenario.empty()
                                                                 ? Status::Phase::kNoRun
                                                                 : Status::Phase::kStarting})) {
  run_.HoldIfLive(is_paused_);
  thread_ = std::thread(&Player::Work, this, request.scenario.scenario);
}

Player::~Player() {
  if (!thread_.joinable()) return;
  run_.Steer({.halted = true});
  Order([this] { is_closing_ = true; });
  thread_.join();
}

Result Player::Close() {
  run_.HoldIfLive(true);
  Order([this] { is_closing_ = true; });
  thread_.join();
  if (failure_) std::rethrow_exception(failure_);
  return {run_.status().record, run_.status().folder};
}

std::shared_ptr<const Status> Player::status() const {
  const std::lock_guard lock(mutex_);
  return status_;
}

void Player::Order(std::function<void()> order) {
  const std::lock_guard lock(mutex_);
  orders_.push_back(std::move(order));
  wake_.notify_one();
}

void Player::Open(const std::string& scenario) {
  Order([this, scenario] { Start([&] { run_.Open(scenario); }); });
}

void Player::Restart(std::optional<std::int64_t> seed) {
  Order([this, seed] { Start([&] { run_.Restart(seed); }); });
}

void Player::Seek(double time_s, bool is_exact) {
  Order([this, time_s, is_exact] {
    const Status& status = run_.status();
    if (status.is_live()) return;
    if (!is_exact && run_.has_camera() && status.sheet->source == RunSheet::Source::kRecording) {
      return Start([&] { run_.Restart(std::nullopt, time_s); });
    }
    if (!run_.is_under_way() || time_s < run_.time_s() || status.start_s > 0) {
      Start([&] { run_.Restart(std::nullopt); });
    }
    if (time_s <= run_.time_s()) return;
    goal_ = Goal{time_s};
    run_.status().phase = Status::Phase::kSeeking;
  });
}

void Player::SetPaused(bool is_paused) {
  is_paused_ = is_paused;
  run_.HoldIfLive(is_paused);
  Order([this] {
    if (run_.status().phase != Status::Phase::kSeeking) return;
    run_.status().phase = Status::Phase::kUnderWay;
    goal_.reset();
  });
}

void Player::StepOnce() {
  SetPaused(true);
  Order([this] { AimAtNextStep(); });
}

void Player::SetSpeed(double speed) {
  speed_ = speed;
  Order([this] { due_ = Clock::now(); });
}

void Player::Set(const std::string& key, const Setting& value) {
  {
    const std::lock_guard lock(mutex_);
    // One that is still waiting takes the newer value with it.
    if (!asked_.insert_or_assign(key, value).second) return;
  }
  Order([this, key] { TakeUp(key); });
}

std::optional<Setting> Player::Asked(const std::string& key) const {
  const std::lock_guard lock(mutex_);
  const auto asked = asked_.find(key);
  return asked != asked_.end() ? std::optional(asked->second) : std::nullopt;
}

void Player::TakeUp(const std::string& key) {
  const Setting value = *Asked(key);
  Attempt([&] {
    run_.Set(key, value);
    Tell(run_.is_under_way() ? "" : "The run is over. Restart it to see the change.", false);
  });
  Publish();
  const std::lock_guard lock(mutex_);
  if (asked_.at(key).ToLine() == value.ToLine()) {
    asked_.erase(key);
  } else {
    orders_.emplace_back([this, key] { TakeUp(key); });
  }
}

void Player::Save(const std::filesystem::path& file) {
  Order([this, file] {
    run_.Save(file);
    Tell(fmt::format("Saved {}", file.string()), false);
  });
}

void Player::Work(const std::string& first_scenario) {
  try {
    if (!first_scenario.empty()) Start([&] { run_.Open(first_scenario); });
    while (!is_closing_) {
      std::function<void()> order;
      if (!Wait(order)) continue;
      Attempt(order ? order : [this] { Advance(); });
      if (order) is_published_ = false;
    }
    run_.Finish();
  } catch (...) {
    failure_ = std::current_exception();
    has_failed_ = true;
  }
}

// Returns true with an order, or with none when it is time for a step.
bool Player::Wait(std::function<void()>& order) {
  const bool is_free = goal_ || speed_ <= 0 || run_.status().is_live();
  const bool rests = !run_.is_under_way() || (is_paused_ && !goal_);
  const Clock::duration silence = Clock::now() - published_at_;
  const bool has_news = !run_.has_camera() || run_.frames() != published_frames_;
  if (!is_published_ && (rests || silence >= (has_news ? kPublishingGap : kLongestSilence))) {
    Publish();
  }

  std::unique_lock lock(mutex_);
  const auto has_order = [this] { return !orders_.empty(); };
  if (rests) {
    wake_.wait(lock, has_order);
  } else if (!is_free) {
    wake_.wait_until(lock, due_, has_order);
  }
  if (!has_order()) return goal_ || !is_paused_;
  // Steps that were asked for in a row are each carried out.
  if (goal_ && run_.status().phase == Status::Phase::kUnderWay) return true;
  order = std::move(orders_.front());
  orders_.pop_front();
  return true;
}

void Player::Attempt(const std::function<void()>& work) {
  try {
    work();
  } catch (const std::exception& error) {
    Tell(error.what(), true);
  }
}

void Player::Start(const std::function<void()>& start) {
  {
    Status starting = run_.status();
    starting.phase = Status::Phase::kStarting;
    const std::lock_guard lock(mutex_);
    status_ = std::make_shared<const Status>(std::move(starting));
  }
  start();
  Tell("", false);
  goal_.reset();
  due_ = Clock::now();
  // The scene should hold still while the user points out what a stage lacks.
  if (!run_.status().snapshot->refusal.empty() && !run_.status().is_live()) is_paused_ = true;
  if (is_paused_) AimAtNextStep();
}

void Player::AimAtNextStep() {
  if (!run_.is_under_way()) return;
  goal_ = run_.has_camera() ? Goal{run_.time_s() + kLongestStepS, run_.frames() + 1}
                            : Goal{run_.time_s() + 1e-6};
  goal_->given_up_at = Clock::now() + FromSeconds(kLongestStepS);
}

void Player::Advance() {
  const double before_s = run_.time_s();
  const std::optional<Goal> goal = std::exchange(goal_, std::nullopt);
  is_published_ = false;
  run_.Step();
  if (!run_.is_under_way()) return;

  const double now_s = run_.time_s();
  const double speed = speed_;
  due_ = std::max(due_, Clock::now() - kLongestLag);
  if (!goal) {
    if (speed > 0 && !run_.status().is_live()) due_ += FromSeconds((now_s - before_s) / speed);
  } else if (now_s >= goal->time_s || (goal->frames && run_.frames() >= *goal->frames)) {
    run_.status().phase = Status::Phase::kUnderWay;
  } else if (!run_.status().is_live() || Clock::now() < goal->given_up_at) {
    goal_ = goal;
  }
}

void Player::Tell(std::string text, bool is_error) {
  Notice& notice = run_.status().notice;
  notice = {std::move(text), is_error, notice.number + 1};
  is_published_ = false;
}

void Player::Publish() {
  Attempt([this] { run_.Refresh(); });
  auto status = std::make_shared<const Status>(run_.status());
  published_at_ = Clock::now();
  published_frames_ = run_.frames();
  is_published_ = true;
  const std::lock_guard lock(mutex_);
  status_.swap(status);
}

}  // namespace skopos::viewer
