#pragma once

#include <string>
#include <vector>

#include "skopos/core/detail/text.hpp"
#include "skopos/core/setting.hpp"

namespace skopos::sim {

// The index of the item with that name. Blames `where` if there is none.
template <class Named>
int IndexOrFail(const std::vector<Named>& items, const std::string& kind, const std::string& name,
                const Setting& where) {
  std::vector<std::string> names;
  for (const Named& item : items) {
    if (item.name == name) return static_cast<int>(names.size());
    names.push_back(item.name);
  }
  where.Fail("there is no " + kind + " " + detail::Quote(name) +
             (names.empty() ? "" : "; " + detail::Suggest(name, names)));
}

}  // namespace skopos::sim
