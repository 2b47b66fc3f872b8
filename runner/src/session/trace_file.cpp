#include "session/trace_file.hpp"

#include <fmt/format.h>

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

// A robot's step takes only some microseconds, so this avoids parsing a format for each.
void AppendMicroseconds(std::int64_t nanoseconds, std::string& json) {
  const fmt::format_int whole(nanoseconds / 1000);
  const fmt::format_int thousandths(1000 + nanoseconds % 1000);
  json.append(whole.data(), whole.size()).append(1, '.').append(thousandths.data() + 1, 3);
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
    json.append(R"(","ph":"X","pid":1,"tid":)").append(fmt::format_int(zone.thread + 1).c_str());
    AppendMicroseconds(zone.start_ns - start_ns_, json.append(R"(,"ts":)"));
    AppendMicroseconds(zone.end_ns - zone.start_ns, json.append(R"(,"dur":)"));
    json += '}';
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
