#include "hands/building.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "names.hpp"
#include "skopos/core/estimates.hpp"

namespace skopos::sim {
namespace {

constexpr double kUsualSecondsPerPart = 2.4;

// The shares of a part's time.
constexpr double kPick = 0.35;
constexpr double kCarry = 0.5;
constexpr double kRelease = 0.15;

std::string NameOf(const Connection& connection) {
  return JointName(connection.parts[0], connection.parts[1]);
}

// Each part in the frame of the first one that the product names.
std::map<std::string, Pose> Layout(const Structure& product) {
  std::map<std::string, Pose> layout = {{product.connections.front().parts[0], Pose::Identity()}};
  for (std::size_t round = 0; round < product.connections.size(); ++round) {
    for (const Connection& connection : product.connections) {
      const auto& [first, second] = connection.parts;
      if (layout.contains(first))
        layout.try_emplace(second, layout[first] * connection.first_from_second);
      if (layout.contains(second))
        layout.try_emplace(first, layout[second] * connection.first_from_second.inverse());
    }
  }
  return layout;
}

class Builder {
 public:
  Builder(const Step& build, const Knowledge& knowledge, const Structure& product, Random random)
      : build_(build), knowledge_(knowledge), product_(product), random_(random) {}

  std::vector<Step> Run() {
    for (const Fixture& fixture : knowledge_.assembly.fixtures) placed_.insert(fixture.name);
    if (Options().empty()) LayFirstPart();
    while (made_.size() < product_.connections.size()) {
      const std::vector<const Connection*> options = Options();
      if (options.empty())
        build_.given.Fail("this product cannot be built one part at a time; script its steps");
      Add(Choose(options));
    }
    return steps_;
  }

 private:
  const Connection& Choose(const std::vector<const Connection*>& options) {
    return *options[build_.in_any_order ? random_.Below(static_cast<int>(options.size())) : 0];
  }

  // The connections that wait for no other, and have that many of their ends in place.
  std::vector<const Connection*> Options(int ends_placed = 1) const {
    std::vector<const Connection*> options;
    for (const Connection& connection : product_.connections) {
      const auto is_placed = [&](const std::string& part) { return placed_.contains(part); };
      const auto is_made = [&](const std::string& joint) { return made_.contains(joint); };
      if (std::ranges::count_if(connection.parts, is_placed) == ends_placed &&
          !is_made(NameOf(connection)) && std::ranges::all_of(connection.after, is_made)) {
        options.push_back(&connection);
      }
    }
    return options;
  }

  void LayFirstPart() {
    const std::string& part = Choose(Options(0)).parts[0];
    placed_.insert(part);
    const std::map<std::string, Pose> layout = Layout(product_);
    if (!build_.pose || !layout.contains(part)) return;
    Carry(part, {.action = Action::kMove, .pose = *build_.pose * layout.at(part)});
  }

  // A part that closes a loop makes several joints at once.
  void Add(const Connection& connection) {
    const bool is_second = placed_.contains(connection.parts[0]);
    const std::string& part = connection.parts[is_second ? 1 : 0];
    Step join{
        .action = Action::kJoin,
        .part = connection.parts[is_second ? 0 : 1],
        .pose = is_second ? connection.first_from_second : connection.first_from_second.inverse(),
        .approach = build_.approach};
    placed_.insert(part);
    made_.insert(NameOf(connection));
    for (const Connection* closed : Options(2)) {
      join.also_makes.push_back(NameOf(*closed));
      made_.insert(NameOf(*closed));
    }
    Carry(part, std::move(join));
  }

  void Carry(const std::string& part, Step carry) {
    Do({.action = Action::kPick, .part = part}, kPick);
    Do(std::move(carry), kCarry);
    Do({.action = Action::kRelease}, kRelease);
  }

  void Do(Step step, double share) {
    step.hand = build_.hand;
    step.duration_s = share * build_.duration_s.value_or(kUsualSecondsPerPart);
    step.given = build_.given;
    steps_.push_back(std::move(step));
  }

  const Step& build_;
  const Knowledge& knowledge_;
  const Structure& product_;
  Random random_;
  std::set<std::string> placed_;
  std::set<std::string> made_;
  std::vector<Step> steps_;
};

}  // namespace

std::vector<Step> StepsToBuild(const Step& build, const Knowledge& knowledge, Random random) {
  const std::vector<Structure> products = knowledge.Products();
  if (products.empty()) build.given.Fail("there is nothing to build; add `assembly.connections`");
  const Structure& product =
      products[build.structure ? IndexOrFail(products, "structure", *build.structure,
                                             build.given.Near("structure"))
                               : random.Below(static_cast<int>(products.size()))];
  std::vector<Step> steps = Builder(build, knowledge, product, random).Run();
  if (!knowledge.assembly.structures.empty()) steps.front().begins_structure = product.name;
  return steps;
}

}  // namespace skopos::sim
