#include "video/video_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "paths.hpp"
#include "playback.hpp"
#include "skopos/core/detail/camera_file.hpp"
#include "skopos/core/detail/text.hpp"
#include "skopos/core/error.hpp"
#include "skopos/core/trace.hpp"
#include "video/ffmpeg.hpp"

namespace skopos::recording {
namespace {

namespace fs = std::filesystem;

constexpr int kImages = 1;
constexpr int kTimes = 3;

// Playlists are left out: they would have FFmpeg open other files than the one that was named.
constexpr const char* kFormats = "mov,matroska,avi,mpeg,mpegts,flv,ogg,asf,gif,yuv4mpegpipe";

// Prints two lines for each frame, the first with its time in microseconds, before it is encoded.
constexpr const char* kPrintTimes =
    "settb=AVTB,metadata=mode=add:key=t:value=1,"
    "metadata=mode=print:key=t:direct=1:file='pipe\\:3'";

// ffprobe's facts about the first video stream, such as "width".
std::map<std::string, std::string> Probe(const fs::path& file) {
  Ffmpeg probe({"ffprobe", "-format_whitelist", kFormats, "-select_streams", "V:0", "-show_entries",
                "stream=codec_name,width,height,avg_frame_rate,nb_frames:format=duration", "-of",
                "default=noprint_wrappers=1", FfmpegFile(file)},
               {1});
  std::map<std::string, std::string> facts;
  for (std::string line; !(line = probe.ReadLine(1)).empty();) {
    facts[line.substr(0, line.find('='))] = line.substr(line.find('=') + 1);
  }
  const Ffmpeg::Ending ending = probe.Finish();
  if (ending.failed || !facts.contains("width")) {
    throw InputError(fmt::format("{} is not a usable video: {}", file.string(),
                                 ending.failed ? ending.words : "it has no pictures"));
  }
  for (const char* side : {"width", "height"}) {
    if (detail::ParseInteger(facts[side]).value_or(0) <= kMaxImageSide) continue;
    throw InputError(fmt::format("{} is {}x{}, and the limit is {} a side", file.string(),
                                 facts["width"], facts["height"], kMaxImageSide));
  }
  return facts;
}

// From a fraction such as "30000/1001".
std::optional<double> ParseRate(const std::string& text) {
  const std::vector<std::string> terms = detail::Split(text, '/');
  if (terms.size() != 2) return std::nullopt;
  const double rate_hz =
      detail::ParseNumber(terms[0]).value_or(0) / detail::ParseNumber(terms[1]).value_or(0);
  return rate_hz >= 1e-3 && rate_hz <= 1e4 ? std::optional(rate_hz) : std::nullopt;
}

class VideoRig final : public Playback {
 public:
  VideoRig(fs::path file, const Options& options) : file_(std::move(file)) {
    std::map<std::string, std::string> facts = Probe(file_);
    CameraDevice camera{.has_depth = false,
                        .rate_hz = ParseRate(facts["avg_frame_rate"]).value_or(options.rate_hz)};
    if (options.camera_calibration) {
      camera.intrinsics = LoadCameraCalibration(*options.camera_calibration).intrinsics;
    }
    devices_.cameras.push_back(camera);
    contents_.duration = detail::ParseTime(facts["duration"]).value_or(Time());
    contents_.streams.push_back(
        {"video", fmt::format("{}, {}x{}", facts["codec_name"], facts["width"], facts["height"]),
         detail::ParseInteger(facts["nb_frames"]), "colour"});
  }

  const Devices& devices() const override { return devices_; }
  Contents contents() const override { return contents_; }

  std::optional<Sample> Next() override {
    SKOPOS_ZONE("read video");
    if (is_over_) return std::nullopt;
    if (!decoder_) Start();
    std::optional<ColourImage> image = ReadImage();
    if (!image) return End();
    now_ = std::max(now_, ReadTime().value_or(now_ + FromSeconds(1 / devices_.cameras[0].rate_hz)));
    return Sample{now_, devices_.cameras[0].name,
                  ColourSample{std::make_shared<const ColourImage>(*std::move(image))}};
  }

  void SkipTo(Time time) override {
    start_ = time;
    decoder_.reset();
  }

  std::optional<double> progress() const override {
    if (contents_.duration <= Time()) return std::nullopt;
    return is_over_ ? 1 : std::min(ToSeconds(now_) / ToSeconds(contents_.duration), 1.0);
  }

 private:
  // Only now, as a child process ends with the thread that started it.
  void Start() {
    std::vector<std::string> arguments = {"ffmpeg", "-nostdin", "-format_whitelist",
                                          kFormats, "-copyts",  "-start_at_zero"};
    // Some containers can only seek roughly, so it goes to a little before.
    const Time early = start_ - std::chrono::seconds(2);
    if (early > Time()) arguments.insert(arguments.end(), {"-ss", detail::FormatTime(early)});
    arguments.insert(arguments.end(),
                     {"-i", FfmpegFile(file_), "-map", "0:V:0", "-vf", kPrintTimes, "-fps_mode",
                      "passthrough", "-enc_time_base", "1:1000000", "-pix_fmt", "rgb24", "-c:v",
                      "ppm", "-f", "image2pipe", "pipe:1"});
    decoder_.emplace(arguments, std::vector{kImages, kTimes});
  }

  // As PPM, which states the size that is left once the video has been turned upright.
  std::optional<ColourImage> ReadImage() {
    if (decoder_->ReadLine(kImages) != "P6") return std::nullopt;
    const std::vector<std::string> size = detail::Split(decoder_->ReadLine(kImages), ' ');
    if (size.size() != 2 || decoder_->ReadLine(kImages) != "255") return std::nullopt;
    const auto side = [](const std::string& word) {
      return static_cast<int>(
          std::clamp<std::int64_t>(detail::ParseInteger(word).value_or(1), 1, kMaxImageSide));
    };
    ColourImage image(side(size[0]), side(size[1]));
    const std::size_t count = image.pixels().size_bytes();
    if (decoder_->Read(kImages, reinterpret_cast<char*>(image.row(0)), count) != count) {
      return std::nullopt;
    }
    return image;
  }

  // From "frame:0 pts:33333 pts_time:0.033333".
  std::optional<Time> ReadTime() {
    const std::string line = decoder_->ReadLine(kTimes);
    decoder_->ReadLine(kTimes);
    const std::size_t key = line.find("pts:");
    if (key == std::string::npos) return std::nullopt;
    const auto micros = detail::ParseInteger(line.substr(key + 4, line.find(' ', key) - key - 4));
    if (!micros || std::abs(*micros) > 4'000'000'000'000'000) return std::nullopt;
    return std::chrono::microseconds(*micros);
  }

  std::nullopt_t End() {
    is_over_ = true;
    const Ffmpeg::Ending ending = decoder_->Finish();
    if (ending.failed) {
      throw InputError(fmt::format("{} cannot be decoded after {:.2f} s: {}", file_.string(),
                                   ToSeconds(now_), ending.words));
    }
    if (!ending.words.empty()) Warn(fmt::format("{} is damaged: {}", file_.string(), ending.words));
    return std::nullopt;
  }

  fs::path file_;
  Devices devices_;
  Contents contents_;
  std::optional<Ffmpeg> decoder_;
  Time start_{};
  Time now_{};
  bool is_over_ = false;
};

}  // namespace

bool IsVideoFile(const fs::path& path) {
  constexpr std::array kExtensions = {".mp4", ".m4v", ".mov",  ".mkv", ".webm",
                                      ".avi", ".mpg", ".mpeg", ".ts",  ".mts",
                                      ".flv", ".ogv", ".wmv",  ".gif", ".y4m"};
  const std::string start = ReadStart(path, 12);
  if (start.size() < 12) return false;
  return start.substr(4, 4) == "ftyp" || start.starts_with("\x1A\x45\xDF\xA3") ||
         start.ends_with("AVI ") || std::ranges::count(kExtensions, LowerExtension(path)) > 0;
}

std::unique_ptr<Rig> OpenVideoFile(const fs::path& file, const Options& options) {
  RequireFfmpeg(file);
  return std::make_unique<VideoRig>(file, options);
}

}  // namespace skopos::recording
