#include "session/trace_file.hpp"

#include <fmt/format.h>

#include <iterator>

#include "skopos/core/detail/trace_log.hpp"
#include "skopos/core/error.hpp"
#include "skopos/core/trace.hpp"

namespace skopos::runner {
namespace {

void AppendEscaped(std::string_view name, std::string& json) {
  for (const char letter : name) {
    if (letter == '"' || letter == '\\') json += '\\';
    json += static_cast<unsigned char>(letter) < ' ' ? ' ' : letter;
  }
}

}  // namespace

TraceFile::TraceFile(const std::filesystem::path& file)
    : file_(file), start_ns_(detail::TraceClockNs()) {
  file_.Write(R"({"traceEvents":[)"
              "\n"
              R"({"name":"process_name","ph":"M","pid":1,"tid":1,"args":{"name":"skopos"}})");
  detail::SetTracing(true);
}

TraceFile::~TraceFile() {
  detail::SetTracing(false);
  detail::TakeZones();  // Their names may not outlive the run.
}

void TraceFile::Drain() {
  std::string json;
  for (const detail::ZoneRecord& zone : detail::TakeZones()) {
    json += ",\n{\"name\":\"";
    AppendEscaped(zone.name, json);
    const std::int64_t start_ns = zone.start_ns - start_ns_;
    const std::int64_t length_ns = zone.end_ns - zone.start_ns;
    fmt::format_to(std::back_inserter(json),
                   R"(","ph":"X","pid":1,"tid":{},"ts":{}.{:03},"dur":{}.{:03}}})", zone.thread + 1,
                   start_ns / 1000, start_ns % 1000, length_ns / 1000, length_ns % 1000);
    if (++written_ == kMaxZones) {
      detail::SetTracing(false);
      Warn(fmt::format("the trace ends here, at its limit of {} zones", kMaxZones));
    }
  }
  file_.Write(json);
}

void TraceFile::Close() {
  detail::SetTracing(false);
  Drain();
  file_.Write("\n]}\n");
  file_.Close();
}

}  // namespace skopos::runner
