#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <memory>
#include <string>
#include <string_view>

#include "skopos/core/detail/descriptor.hpp"
#include "skopos/core/time.hpp"

struct ZSTD_CCtx_s;

namespace skopos::recording {

// Writes MCAP with the ros2 profile: chunked, packed with zstd, indexed, and with every CRC. A
// chunk holds up to a second, and reaches the file whole. Throws std::runtime_error, naming the
// file, if writing fails.
class McapWriter {
 public:
  static constexpr std::string_view kLibrary = "skopos";

  McapWriter(std::filesystem::path file, bool overwrite);

  // The type is as "sensor_msgs/Image". A latched topic is kept for late subscribers by rosbag2.
  std::uint16_t AddChannel(std::string_view topic, std::string_view type,
                           std::string_view definition, bool is_latched);

  // Log times must not be negative, nor go back.
  void Write(std::uint16_t channel, Time log_time, std::string_view payload);

  void Flush();  // Ends the chunk.
  void Close();

 private:
  void Emit(std::string_view bytes);
  std::string Statistics() const;

  std::filesystem::path file_;
  detail::Descriptor descriptor_;
  std::unique_ptr<ZSTD_CCtx_s, std::size_t (*)(ZSTD_CCtx_s*)> packer_;
  std::uint64_t offset_ = 0;
  std::uint32_t crc_ = 0;

  std::string chunk_;
  std::string packed_;
  std::map<std::uint16_t, std::string> message_indexes_;  // Their entries, by channel.
  Time chunk_first_{};
  Time first_{};
  Time last_{};

  // The summary's records so far.
  std::string schemas_;
  std::string channels_;
  std::string chunk_indexes_;
  std::map<std::string, std::uint16_t, std::less<>> schema_ids_;
  std::map<std::uint16_t, std::uint64_t> counts_;  // By channel.
  std::uint32_t chunk_count_ = 0;
};

}  // namespace skopos::recording
