#include "camera/camera_options.hpp"

#include "skopos/core/image.hpp"

namespace skopos::sim {
namespace {

// A new size keeps the field of view, unless the focal lengths and the centre are given as well.
void DeclarePinhole(OptionSet& options, Intrinsics& camera) {
  constexpr int kMinSide = 16;
  const auto rescale = [&camera, usual = camera] {
    camera = usual.Resized(camera.width, camera.height);
  };
  options.Add("width", camera.width, "Of the image")
      .Unit("px")
      .Range(kMinSide, kMaxImageSide)
      .Then(rescale);
  options.Add("height", camera.height, "Of the image")
      .Unit("px")
      .Range(kMinSide, kMaxImageSide)
      .Then(rescale);
  options.Add("fx", camera.fx, "Focal length along x").Unit("px").Range(5, 100000);
  options.Add("fy", camera.fy, "Focal length along y").Unit("px").Range(5, 100000);
  options.Add("cx", camera.cx, "Column of the optical axis").Unit("px").Range(0, kMaxImageSide);
  options.Add("cy", camera.cy, "Row of the optical axis").Unit("px").Range(0, kMaxImageSide);
}

void DeclareRate(OptionSet& options, double& rate_hz) {
  options.Add("rate_hz", rate_hz, "Images in a second").Unit("Hz").Range(0.1, 1000);
}

}  // namespace

void ColourOptions::Declare(OptionSet& options) {
  DeclarePinhole(options, intrinsics);
  options.Add("distortion", intrinsics.distortion, "OpenCV's k1, k2, p1, p2, k3, k4, k5 and k6")
      .Range(-100, 100);
  DeclareRate(options, rate_hz);
  options.Add("bayer", bayer, "Whether each pixel senses one colour, and the rest is interpolated");
  options.Add("dark_noise", dark_noise, "Standard deviation in black, out of 255").Range(0, 100);
  options.Add("shot_noise", shot_noise, "What white adds to it, in quadrature").Range(0, 100);
}

void DepthOptions::Declare(OptionSet& options) {
  DeclarePinhole(options, intrinsics);
  DeclareRate(options, rate_hz);
  options.Add("registered", registered, "Whether it looks through the colour camera's lens");
  options.Add("codes", codes, "Whether it gives whole disparity codes, or else metres");
  options.Add("code_scale", code_model.scale_m, "Depth is scale / (offset - code)")
      .Unit("m")
      .Range(10, 2000);
  options.Add("code_offset", code_model.offset, "The code of infinity").Range(100, 2000);
  options.Add("range", range_m, "The nearest and farthest readings").Unit("m").Range(0.02, 1000);
  options.Add("noise", noise_codes, "Standard deviation before rounding, in codes").Range(0, 20);
  options.Add("fixed_noise_share", fixed_noise_share, "Of its variance, alike in every image")
      .Range(0, 1);
  options.Add("window_px", window_px, "The size of the blotches in all noise")
      .Unit("px")
      .Range(2, 9);
  options.Add("edge_noise_px", edge_noise_px, "Standard deviation of an edge's place")
      .Unit("px")
      .Range(0, 10);
  options.Add("projector_offset", projector_offset_m, "To the right; what it cannot light is blank")
      .Unit("m")
      .Range(0, 1);
  options.Add("colour_offset", colour_offset_m, "How far to the right the colour camera is")
      .Unit("m")
      .Range(-1, 1);
  options.Add("grazing_deg", grazing_deg, "The slants over which readings give out; 90 for never")
      .Unit("deg")
      .Range(0, 90);
  options.Add("dropout_share", dropout_share, "Of pixels, blank in flickering blobs").Range(0, 1);
  options.Add("blank_columns", blank_columns, "At the right edge").Range(0, kMaxImageSide);
  options.Check([this](const Setting& given) {
    if (range_m[0] >= range_m[1]) given.Near("range").Fail("put the lower number first");
    if (grazing_deg[0] > grazing_deg[1]) given.Near("grazing_deg").Fail("put the lower one first");
  });
}

void CalibrationError::Declare(OptionSet& options) {
  options.Add("focal_share", focal_share, "Of each camera's focal length").Range(0, 0.1);
  options.Add("centre_px", centre_px, "Of each camera's optical axis").Unit("px").Range(0, 50);
  options.Add("shift", shift_m, "Between the cameras, along each axis").Unit("m").Range(0, 0.05);
  options.Add("turn_deg", turn_deg, "Between the cameras, about each axis").Unit("deg").Range(0, 5);
  options.Add("offset_codes", offset_codes, "Of the code of infinity").Range(0, 5);
}

CameraOptions CameraOptions::Ideal() {
  return {.preset = Preset::kIdeal,
          .colour = {.rate_hz = 30, .bayer = false, .dark_noise = 0, .shot_noise = 0},
          .depth = {.rate_hz = 30,
                    .registered = true,
                    .codes = false,
                    .range_m = {0.02, 1000},
                    .noise_codes = 0,
                    .edge_noise_px = 0,
                    .projector_offset_m = 0,
                    .grazing_deg = {90, 90},
                    .dropout_share = 0,
                    .blank_columns = 0},
          .synchronised = true,
          .calibration_error = {0, 0, 0, 0, 0}};
}

void CameraOptions::Declare(OptionSet& options) {
  options
      .AddChoice("model", preset, {{"kinect-v1", Preset::kKinectV1}, {"ideal", Preset::kIdeal}},
                 "Sets the defaults of the rest; `ideal` has no flaws")
      .Then([this] { *this = preset == Preset::kIdeal ? Ideal() : CameraOptions(); });
  options.Add("colour", colour, "The colour camera, as its calibration has it");
  options.Add("depth", depth, "The depth camera, as its calibration has it");
  options.Add("synchronised", synchronised, "Whether colour keeps to the depth camera's clock");
  options.Add("calibration_error", calibration_error, "Standard deviations, drawn from by seed");
}

}  // namespace skopos::sim
