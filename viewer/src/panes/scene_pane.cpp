#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "panes/pane.hpp"
#include "skopos/runner/detail/scene_view.hpp"
#include "window/texture.hpp"

namespace skopos::viewer {
namespace {

constexpr double kMaxPixels = 1.3e6;  // A larger pane gets an enlarged picture, with sharp lines.
constexpr double kSteepestRad = ToRadians(89.5);

class ScenePane : public Pane {
 public:
  void Draw(const Showing& showing, const Area& area) override {
    const runner::Snapshot& snapshot = *showing.status.snapshot;
    if (std::exchange(run_number_, showing.status.run_number) != showing.status.run_number) {
      framing_ = {};
    }
    if (showing.status.snapshot != painted_.snapshot) framing_.Include(snapshot);
    runner::Orbit orbit = own_orbit_.value_or(framing_.Fit(area.size.x / area.size.y));
    if (Steer(orbit, area)) own_orbit_ = orbit;
    if (ImGui::IsItemHovered() && ImGui::IsMouseDoubleClicked(ImGuiMouseButton_Left)) {
      own_orbit_.reset();
    }
    MapValue("orbit heading", fmt::format("{:.1f}", ToDegrees(orbit.heading_rad)));

    const auto lens =
        runner::Orbit::Lens(static_cast<int>(area.size.x), static_cast<int>(area.size.y));
    Paint(showing, orbit, lens);
    texture_.Draw(area.corner, area.size);
    DrawStrokes(showing.projector.InScene(showing.layers, lens, orbit.SceneFromEye()), area.corner,
                area.size.x < Px(400));
    Write(area.end() - SizeOf(GridLabel(orbit), Font::kSmall) - ImVec2(Px(10), Px(8)),
          GridLabel(orbit), kSoftText, Font::kSmall);
  }

 private:
  // All that the picture depends on.
  struct Painted {
    std::shared_ptr<const runner::Snapshot> snapshot;
    std::vector<std::shared_ptr<const Drawing>> drawings;
    bool shows_cloud = false;
    runner::Orbit orbit;
    Intrinsics lens;

    bool operator==(const Painted&) const = default;
  };

  static std::string GridLabel(const runner::Orbit& orbit) {
    return fmt::format("grid {:g} m", orbit.GridStep());
  }

  static bool Steer(runner::Orbit& orbit, const Area& area) {
    const ImGuiIO& io = ImGui::GetIO();
    const runner::Orbit before = orbit;
    if (ImGui::IsItemHovered()) {
      orbit.distance_m = std::clamp(orbit.distance_m * std::pow(0.87, io.MouseWheel), 0.05, 1e6);
    }
    if (ImGui::IsItemActive() && !ImGui::IsItemActivated()) {
      const Eigen::Vector3d moved(io.MouseDelta.x / area.size.y, io.MouseDelta.y / area.size.y, 0);
      if (ImGui::IsMouseDown(ImGuiMouseButton_Left) && !io.KeyShift) {
        orbit.heading_rad -= 3 * moved.x();
        orbit.dip_rad = std::clamp(orbit.dip_rad + 3 * moved.y(), -kSteepestRad, kSteepestRad);
      } else {
        orbit.target -=
            orbit.SceneFromEye().linear() * moved * orbit.distance_m / runner::Orbit::Lens(1, 1).fy;
      }
    }
    return orbit != before;
  }

  void Paint(const Showing& showing, const runner::Orbit& orbit, const Intrinsics& lens) {
    Painted wanted{showing.status.snapshot, {}, showing.shows_cloud, orbit, lens};
    for (const runner::Layer& layer : showing.layers) wanted.drawings.push_back(layer.drawing);
    if (wanted == painted_) return;
    painted_ = std::move(wanted);
    const double share = std::min(1.0, std::sqrt(kMaxPixels / (lens.width * lens.height)));
    std::span<const runner::CameraView> clouds;
    if (showing.shows_cloud) clouds = showing.status.snapshot->cameras;
    texture_.Load(painter_.Paint(showing.layers, clouds, orbit,
                                 runner::Orbit::Lens(static_cast<int>(share * lens.width),
                                                     static_cast<int>(share * lens.height))));
  }

  int run_number_ = 0;
  runner::Framing framing_;
  std::optional<runner::Orbit> own_orbit_;  // Once the user has moved it.
  runner::ScenePainter painter_;
  Painted painted_;
  Texture texture_;
};

}  // namespace

std::unique_ptr<Pane> MakeScenePane() { return std::make_unique<ScenePane>(); }

}  // namespace skopos::viewer
