// The libFuzzer targets; run.sh builds and runs them. SKOPOS_FUZZ_TARGET names one.
#include <cstdint>
#include <cstdlib>
#include <string>

#include "bags/compression.hpp"
#include "recording/parsers.hpp"
#include "skopos/core/detail/warnings.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const std::string target = std::getenv("SKOPOS_FUZZ_TARGET");
  const std::string_view bytes(reinterpret_cast<const char*>(data), size);
  const skopos::detail::WarningScope quiet([](std::string_view /*warning*/) {});
  try {
    if (target == "message") {
      skopos::test::ParseMessage(bytes);
    } else if (target == "zstd" || target == "lz4" || target == "bz2") {
      skopos::recording::Unpack({target, bytes});
    } else {  // The seeds decide the container.
      skopos::test::ParseBag(bytes, target + ".bag");
    }
  } catch (const skopos::InputError&) {
    return 0;
  }
  return 0;
}
