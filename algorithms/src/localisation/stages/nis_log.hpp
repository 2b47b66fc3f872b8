#pragma once

#include <optional>
#include <string>

#include "skopos/algorithms/filtering/kalman.hpp"
#include "skopos/core/estimates.hpp"
#include "skopos/core/stage.hpp"

namespace skopos::algorithms {

// Makes the metrics STAGE.nis.SENSOR.STAT of the readings that a filter used, and
// STAGE.nis.SENSOR.coverage: their share of all that it was offered.
class NisLog {
 public:
  explicit NisLog(const std::string& sensor) : name_("nis." + sensor) {}

  void Add(const std::optional<Innovation>& innovation, Context& context) {
    ++offered_;
    if (!innovation) return;
    ++used_;
    context.Publish(Number{innovation->nis}, name_);
  }

  void Finish(Context& context) const {
    if (offered_ > 0) context.Publish(Number{used_ / offered_}, name_ + ".coverage");
  }

 private:
  std::string name_;
  double offered_ = 0;
  double used_ = 0;
};

}  // namespace skopos::algorithms
