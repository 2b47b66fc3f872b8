#include "plugins/python/stages.hpp"

#include <map>
#include <nlohmann/json.hpp>

#include "plugins/python/options.hpp"
#include "plugins/python/plugin.hpp"
#include "plugins/python/values.hpp"
#include "session/memory.hpp"

namespace skopos::runner::python {
namespace {

using Need = StageType::Input::Need;

class PythonStage : public Stage {
 public:
  PythonStage(PythonPlugin& plugin, const StageType& type, const PythonOptions& options,
              const Setup& setup)
      : inputs_(type.inputs), options_(options), process_(plugin.Start()), memory_(process_->id()) {
    process_->Call({{"call", "make"},
                    {"kind", "stage"},
                    {"name", type.name},
                    {"options", options.Values()},
                    {"setup", EncodeSetup(setup, process_->arrays())}},
                   options.start_limit());
    memory_.Update();
  }

  void Step(Context& context) override { Exchange("step", options_.step_limit(), context); }
  void Finish(Context& context) override { Exchange("finish", options_.start_limit(), context); }

 private:
  void Exchange(const char* call, Time limit, Context& context) {
    Json request = {{"call", call}, {"time_ns", context.now().count()}, {"values", Json::array()}};
    for (const StageType::Input& input : inputs_) AddNews(input.type, context, request["values"]);
    const Json reply = process_->Call(std::move(request), limit);
    memory_.Update();

    const ArrayFile& arrays = process_->arrays();
    for (const Json& value : reply.at("published")) {
      context.PublishValue(DecodeValue(value, arrays, context.now(), context.name()));
    }
    for (const Json& command : reply.at("commands")) context.Send(DecodeCommand(command, arrays));
    if (reply.at("ends_run") == true) context.EndRun();
  }

  // Python remembers the latest value of each subject, so each is sent once: those that came while
  // the stage was not called, and then the fresh ones.
  void AddNews(const std::string& type, const Context& context, Json& values) {
    std::map<std::string, Value>& sent = sent_[type];
    const auto send = [&](const Value& value, bool is_fresh) {
      values.emplace_back(EncodeValue(value, process_->arrays()))["fresh"] = is_fresh;
      sent.insert_or_assign(value.subject(), value);
    };
    const std::span<const Value> fresh = context.FreshValues(type);
    std::vector<Value> missed = context.LatestValues(type);
    std::erase_if(missed, [&](const Value& value) {
      const auto known = sent.find(value.subject());
      return (known != sent.end() && IsSame(known->second, value)) ||
             std::ranges::count(fresh, value.subject(), &Value::subject) > 0;
    });
    std::ranges::stable_partition(missed, [&](const Value& value) {
      return !IsSame(value, *context.LatestValue(type, {}));  // The most recent goes last.
    });
    for (const Value& value : missed) send(value, false);
    for (const Value& value : fresh) send(value, true);
  }

  std::vector<StageType::Input> inputs_;
  const PythonOptions& options_;
  std::unique_ptr<PythonProcess> process_;
  ChildMemory memory_;
  std::map<std::string, std::map<std::string, Value>> sent_;  // By type and subject.
};

StageType Wiring(const Json& description) {
  StageType type{.name = description.at("name"), .help = description.at("help")};
  for (const auto& [role, need] :
       {std::pair("needs", Need::kRequired), std::pair("accepts", Need::kOptional),
        std::pair("recalls", Need::kPrevious)}) {
    for (const Json& name : description.at(role)) {
      type.Takes(TypeOfClass(name.get<std::string>()), need);
    }
  }
  for (const Json& name : description.at("provides")) {
    type.outputs.emplace_back(TypeOfClass(name.get<std::string>()));
  }
  if (description.at("needs_colour") == true) type.NeedsColour();
  if (description.at("needs_depth") == true) type.NeedsDepth();
  return type;
}

}  // namespace

void AddStages(const std::filesystem::path& file, Registry& registry) {
  const std::shared_ptr<PythonPlugin> plugin = PythonPlugin::Load(file);
  for (const Json& description : plugin->classes()) {
    if (description.at("kind") != "stage") continue;
    const StageType wiring = Wiring(description);
    registry.Add(wiring).prepare = [plugin, wiring, entry = &description] {
      StageRecipe recipe;
      const auto options = std::make_shared<PythonOptions>();
      options->Declare(*entry, recipe.options);
      recipe.make = [plugin, wiring, options](const Setup& setup) {
        return std::make_unique<PythonStage>(*plugin, wiring, *options, setup);
      };
      return recipe;
    };
  }
}

}  // namespace skopos::runner::python
