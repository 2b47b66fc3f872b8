#pragma once

#include <cmath>

namespace skopos::algorithms {

// The share of recent measurements that a filter could not explain. From trust, seven in a row make
// it lost; after a restart, it takes six good ones to be believed.
class Doubt {
 public:
  void Add(double unexplained_share, double measurements = 1) {
    level_ = std::lerp(unexplained_share, level_, std::pow(kMemory, measurements));
  }

  void Restart() { level_ = 0.35; }

  bool IsLost() const { return level_ > 0.5; }
  bool IsSettled() const { return level_ < 0.2; }

 private:
  static constexpr double kMemory = 0.9;

  double level_ = 0;
};

}  // namespace skopos::algorithms
