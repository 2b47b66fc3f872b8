#pragma once

#include <memory>
#include <utility>

#include "skopos/core/rig.hpp"

namespace skopos::detail {

// A rig that is another one, except for what a subclass overrides.
class ForwardingRig : public Rig {
 public:
  explicit ForwardingRig(std::unique_ptr<Rig> inner) : inner_(std::move(inner)) {}

  const Devices& devices() const override { return inner_->devices(); }
  Givens givens() const override { return inner_->givens(); }
  std::optional<Sample> Next() override { return inner_->Next(); }
  void Send(const Command& command) override { inner_->Send(command); }
  const Truth* truth() const override { return inner_->truth(); }
  std::optional<double> progress() const override { return inner_->progress(); }
  bool is_live() const override { return inner_->is_live(); }
  std::vector<DeviceHealth> health() const override { return inner_->health(); }
  std::map<std::string, std::string> notes() const override { return inner_->notes(); }

 protected:
  Rig& inner() const { return *inner_; }

 private:
  std::unique_ptr<Rig> inner_;
};

}  // namespace skopos::detail
