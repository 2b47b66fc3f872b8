#include "bags/compression.hpp"

#include <bzlib.h>
#include <fcntl.h>
#include <lz4frame.h>
#include <zlib.h>
#include <zstd.h>

#include <algorithm>
#include <memory>
#include <span>

#include "skopos/core/detail/files.hpp"
#include "skopos/core/detail/text.hpp"

namespace skopos::recording {
namespace {

constexpr std::uint64_t kMaxFileRatio = 2000;  // Images of one colour pack about 1000 times.

class Decoder {
 public:
  Decoder() = default;
  Decoder(const Decoder&) = delete;
  Decoder& operator=(const Decoder&) = delete;
  virtual ~Decoder() = default;

  // Takes from the front of `in`, and returns how much of `out` it has filled.
  virtual std::size_t Step(std::string_view& in, std::span<char> out) = 0;

  bool is_complete = false;  // It stands at the end of a frame.

 protected:
  [[noreturn]] static void Refuse(std::string_view codec, std::string_view cause) {
    throw InputError(fmt::format("its {} data is broken ({})", codec, cause));
  }
};

class ZstdDecoder final : public Decoder {
 public:
  ~ZstdDecoder() override { ZSTD_freeDCtx(context_); }

  std::size_t Step(std::string_view& in, std::span<char> out) override {
    ZSTD_inBuffer from{in.data(), in.size(), 0};
    ZSTD_outBuffer to{out.data(), out.size(), 0};
    const std::size_t result = ZSTD_decompressStream(context_, &to, &from);
    if (ZSTD_isError(result) != 0) Refuse("zstd", ZSTD_getErrorName(result));
    is_complete = result == 0;
    in.remove_prefix(from.pos);
    return to.pos;
  }

 private:
  ZSTD_DCtx* context_ = ZSTD_createDCtx();
};

class Lz4Decoder final : public Decoder {
 public:
  Lz4Decoder() { LZ4F_createDecompressionContext(&context_, LZ4F_VERSION); }
  ~Lz4Decoder() override { LZ4F_freeDecompressionContext(context_); }

  std::size_t Step(std::string_view& in, std::span<char> out) override {
    std::size_t taken = in.size();
    std::size_t given = out.size();
    const std::size_t result =
        LZ4F_decompress(context_, out.data(), &given, std::data(in), &taken, nullptr);
    if (LZ4F_isError(result) != 0) Refuse("lz4", LZ4F_getErrorName(result));
    is_complete = result == 0;
    in.remove_prefix(taken);
    return given;
  }

 private:
  LZ4F_dctx* context_ = nullptr;
};

class Bz2Decoder final : public Decoder {
 public:
  Bz2Decoder() { BZ2_bzDecompressInit(&stream_, 0, 0); }
  ~Bz2Decoder() override { BZ2_bzDecompressEnd(&stream_); }

  std::size_t Step(std::string_view& in, std::span<char> out) override {
    stream_.next_in = const_cast<char*>(in.data());
    stream_.avail_in = static_cast<unsigned>(in.size());
    stream_.next_out = out.data();
    stream_.avail_out = static_cast<unsigned>(out.size());
    const int result = BZ2_bzDecompress(&stream_);
    if (result < 0) Refuse("bz2", result == BZ_DATA_ERROR ? "a bad CRC" : "it is no such stream");
    is_complete = result == BZ_STREAM_END;
    in.remove_prefix(in.size() - stream_.avail_in);
    return out.size() - stream_.avail_out;
  }

 private:
  bz_stream stream_{};
};

std::unique_ptr<Decoder> MakeDecoder(std::string_view compression) {
  if (compression == "zstd") return std::make_unique<ZstdDecoder>();
  if (compression == "lz4") return std::make_unique<Lz4Decoder>();
  if (compression == "bz2") return std::make_unique<Bz2Decoder>();
  throw InputError(fmt::format("its compression {} is not supported, only zstd, lz4 and bz2",
                               detail::Quote(compression)));
}

std::string Decode(const Packed& packed) {
  const std::unique_ptr<Decoder> decoder = MakeDecoder(packed.compression);
  const std::uint64_t most = packed.size.value_or(kMaxRecordBytes);
  std::string_view in = packed.bytes;
  std::string out;
  std::size_t filled = 0;
  for (bool is_moving = true; is_moving && !(decoder->is_complete && in.empty());) {
    if (filled == out.size()) {  // One byte more than is allowed shows that there is too much.
      out.resize(std::min(most + 1, std::max(2 * filled, 4 * packed.bytes.size() + 4096)));
    }
    const std::size_t left = in.size();
    const std::size_t given = decoder->Step(in, std::span(out).subspan(filled));
    is_moving = given > 0 || in.size() < left;
    filled += given;
    if (filled > most) {
      throw InputError(fmt::format("it inflates past the {} of {} bytes",
                                   packed.size ? "stated size" : "limit", most));
    }
  }
  if (!decoder->is_complete && !packed.is_cut) {
    throw InputError(fmt::format("its {} data is cut short", packed.compression));
  }
  out.resize(filled);
  return out;
}

void UnpackFile(const InputFile& file, const std::filesystem::path& target) {
  ZstdDecoder decoder;
  detail::OutputFile output(target);
  std::string out(detail::kMegabyte, '\0');
  std::uint64_t total = 0;
  for (std::uint64_t offset = 0; offset < file.size(); offset += detail::kMegabyte) {
    const std::string bytes = file.ReadUpTo(offset, detail::kMegabyte);
    std::string_view in = bytes;
    for (std::size_t given = 0; !in.empty() || given == out.size();) {
      given = decoder.Step(in, out);
      total += given;
      if (total > kMaxFileRatio * file.size() + detail::kMegabyte) {
        throw InputError(fmt::format("it inflates past the limit of {} times", kMaxFileRatio));
      }
      output.Write({out.data(), given});
    }
  }
  output.Close();
}

}  // namespace

std::uint32_t Crc32(std::string_view bytes, std::uint32_t before) {
  if (bytes.empty()) return before;
  return static_cast<std::uint32_t>(
      crc32_z(before, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()));
}

std::string Unpack(const Packed& packed) {
  CheckRecordSize(packed.size.value_or(0), "its unpacked size");
  const bool is_plain = packed.compression.empty() || packed.compression == "none";
  std::string out = is_plain ? std::string(packed.bytes) : Decode(packed);
  if (!packed.is_cut && out.size() != packed.size.value_or(out.size())) {
    throw InputError(fmt::format("it holds {} bytes but states {}", out.size(), *packed.size));
  }
  return out;
}

UnpackedCopy::UnpackedCopy(const InputFile& file)
    : path_(std::filesystem::temp_directory_path() / "skopos-bag-XXXXXX") {
  const detail::Descriptor made(mkostemp(path_.data(), O_CLOEXEC), "cannot make a temporary file");
  try {
    Placed([&] { return file.name(); }, [&] { UnpackFile(file, path_); });
  } catch (const std::exception&) {
    unlink(path_.c_str());
    throw;
  }
}

}  // namespace skopos::recording
