#include "report/gallery.hpp"

#include <algorithm>

namespace skopos::runner {
namespace {

constexpr std::size_t kMaxMoments = 16;
constexpr std::size_t kMaxMessages = 200;

}  // namespace

void Gallery::Add(const Value& value, bool counts) {
  if (!counts) return;
  if (const auto* event = value.As<Event>()) {
    if (!event->message.empty() && messages_.size() < kMaxMessages) messages_.emplace_back(value);
  } else if (value.type() == Drawing::kTypeName || value.type() == PartPose::kTypeName) {
    latest_.insert_or_assign({value.source(), value.type(), value.subject()}, value);
  }
}

void Gallery::AddFrame(const Frame& frame) {
  if (frames_++ % stride_ == 0) {
    Moment& moment = moments_.emplace_back(Moment{.frame = frame});
    for (const Value& value : truth_) {
      if (auto drawing = illustrator_.DrawTruth(value)) moment.truth.push_back(std::move(*drawing));
    }
    for (const auto& [key, value] : latest_) {
      if (auto drawing = illustrator_.Draw(value)) moment.estimates.push_back(std::move(*drawing));
    }
  }
  // A Drawing stays until it is replaced, but a pose that is not renewed is lost.
  std::erase_if(latest_,
                [](const auto& entry) { return entry.second.type() != Drawing::kTypeName; });

  if (moments_.size() <= kMaxMoments) return;
  for (std::size_t i = 1; 2 * i < moments_.size(); ++i) moments_[i] = std::move(moments_[2 * i]);
  moments_.resize(kMaxMoments / 2 + 1);
  stride_ *= 2;
}

std::vector<Gallery::Moment> Gallery::Pick(std::size_t count) const {
  if (moments_.size() <= count) return moments_;
  std::vector<Moment> picked;
  for (std::size_t i = 1; i <= count; ++i)
    picked.push_back(moments_[(moments_.size() - 1) * i / count]);
  return picked;
}

std::vector<Stamped<Drawing>> Gallery::WorldDrawings() const {
  std::vector<Stamped<Drawing>> drawings;
  for (const auto& [key, value] : latest_) {
    const auto* drawing = value.As<Drawing>();
    if (drawing != nullptr && drawing->space == Drawing::Space::kWorld)
      drawings.emplace_back(value);
  }
  return drawings;
}

}  // namespace skopos::runner
