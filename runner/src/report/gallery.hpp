#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <tuple>
#include <vector>

#include "report/drawings.hpp"
#include "skopos/core/estimates.hpp"
#include "skopos/core/frame.hpp"

namespace skopos::runner {

// What the report shows beyond the files: a few frames spread over the run, each with what was
// estimated in it. It takes the same memory however long the run is.
class Gallery {
 public:
  struct Moment {
    Frame frame;
    std::vector<Drawing> truth;
    std::vector<Drawing> estimates;
  };

  explicit Gallery(const Knowledge& knowledge) : illustrator_(knowledge) {}

  // Takes what a stage has published. Only what `counts` went to estimate/.
  void Add(const Value& value, bool counts);
  void SetTruth(std::vector<Value> truth) { truth_ = std::move(truth); }

  // Call it after the stages have handled the frame.
  void AddFrame(const Frame& frame);

  std::vector<Moment> Pick(std::size_t count) const;

  // The last Drawing of each subject in the world's frame, such as a map.
  std::vector<Stamped<Drawing>> WorldDrawings() const;

  // The first events that had words for the user.
  const std::vector<Stamped<Event>>& messages() const { return messages_; }

 private:
  Illustrator illustrator_;
  std::vector<Value> truth_;
  std::map<std::tuple<std::string, std::string_view, std::string>, Value>
      latest_;  // By source, type and subject.
  std::vector<Stamped<Event>> messages_;
  std::vector<Moment> moments_;
  std::int64_t frames_ = 0;
  std::int64_t stride_ = 1;
};

}  // namespace skopos::runner
