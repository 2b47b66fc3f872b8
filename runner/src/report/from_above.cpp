#include "report/from_above.hpp"

#include <algorithm>
#include <utility>

#include "report/world_drawings.hpp"

namespace skopos::runner {
namespace {

constexpr std::size_t kEllipses = 24;
constexpr std::chrono::seconds kShortestBreak(1);
constexpr Rgb kTruthColour = {165, 165, 165};

void Add(const std::vector<Eigen::Vector3d>& points, Plot::Series series, Plot& floor) {
  for (const Eigen::Vector3d& point : points) series.points.emplace_back(point.head<2>());
  floor.series.push_back(std::move(series));
}

// The line is broken wherever the pose was not known for a while.
void AddPath(const detail::Trajectory& path, const Plot::Series& look, Plot& floor) {
  const Time longest_step = std::max<Time>(kShortestBreak, 4 * path.period());
  std::optional<Time> last;
  for (const detail::TimedPose& at : path.poses()) {
    if (!last || at.time - *last > longest_step) floor.series.push_back(look);
    floor.series.back().points.emplace_back(at.pose.translation().head<2>());
    last = at.time;
  }
}

}  // namespace

Plot PlotFloor(std::string title, const Map& map) {
  Plot floor{.title = std::move(title), .x_label = "x (m)", .y_label = "y (m)", .is_map = true};
  Drawing drawing = DrawMap(map);
  for (Drawing::Text& label : drawing.texts) label.text = "landmarks";
  AddDrawing(drawing, floor);
  return floor;
}

void AddDrawing(const Drawing& drawing, Plot& floor) {
  const auto look = [&](Rgb colour, Plot::Style style) {
    const auto label = std::ranges::find(drawing.texts, colour, &Drawing::Text::colour);
    return Plot::Series{label != drawing.texts.end() ? label->text : "", colour, style};
  };
  for (const Drawing::Line& line : drawing.lines) {
    Add(line.points, look(line.colour, Plot::Style::kLine), floor);
  }
  for (const Drawing::Points& dots : drawing.points) {
    Add(dots.points, look(dots.colour, Plot::Style::kDots), floor);
  }
}

void AddTrack(const std::string& name, const Track& estimate, const Track* truth, Rgb colour,
              Plot& floor) {
  if (truth != nullptr) AddPath(truth->path, {"truth", kTruthColour}, floor);
  AddPath(estimate.path, {name, colour}, floor);
  const std::vector<detail::TimedPose>& poses = estimate.path.poses();
  for (std::size_t i = 1; i <= kEllipses && !poses.empty(); ++i) {
    const detail::TimedPose& at = poses[(poses.size() - 1) * i / kEllipses];
    const auto covariance = estimate.covariances.find(at.time);
    if (covariance == estimate.covariances.end()) continue;
    Add(DrawEllipse(at.pose.translation(), covariance->second, colour).points,
        {"", colour, Plot::Style::kThin}, floor);
  }
}

void AddRivalPaths(const std::string& stage, const Results& rival, const Results& estimate,
                   std::vector<Plot>& plots) {
  const auto floor = std::ranges::find(plots, true, &Plot::is_map);
  const auto position = [](const detail::TimedPose& at) { return at.pose.translation(); };
  if (floor == plots.end() || !rival.robot || !estimate.robot ||
      std::ranges::equal(rival.robot->path.poses(), estimate.robot->path.poses(), {}, position,
                         position)) {
    return;
  }
  std::size_t unused = 0;
  while (unused < floor->series.size() &&
         std::ranges::count(floor->series, PaletteColour(unused), &Plot::Series::colour) > 0) {
    ++unused;
  }
  const Plot::Series look{stage, PaletteColour(unused), Plot::Style::kThin};
  if (rival.robots.empty()) AddPath(rival.robot->path, look, *floor);
  for (const auto& [name, track] : rival.robots) AddPath(track.path, look, *floor);
}

}  // namespace skopos::runner
