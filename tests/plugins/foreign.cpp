// What a plugin compiled elsewhere exports. The environment says what it was compiled against.
#include <cstdint>
#include <cstdlib>

extern "C" const char* skopos_plugin_version() { return std::getenv("FOREIGN_VERSION"); }
extern "C" std::uint64_t skopos_plugin_layout() { return 1; }
extern "C" void skopos_register(void* /*registry*/) { std::abort(); }
