#include "skopos/core/assembly.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "pipeline/assembly_checks.hpp"
#include "skopos/core/detail/text.hpp"
#include "skopos/core/estimates.hpp"

namespace skopos {
namespace {

constexpr std::size_t kMaxConnections = 200;
constexpr std::size_t kMaxStructures = 50;

std::string NameOf(const Connection& connection) {
  return JointName(connection.parts[0], connection.parts[1]);
}

// A connection can wait only for earlier ones, so the listed order is always possible.
void CheckOrder(const std::vector<Connection>& connections, const Setting& given) {
  if (connections.size() > kMaxConnections) {
    given.Fail(fmt::format("the limit is {} connections", kMaxConnections));
  }
  std::vector<std::string> earlier;
  for (const Connection& connection : connections) {
    const Setting& entry = given.AsList()[earlier.size()];
    for (const std::string& joint : connection.after) {
      if (std::ranges::count(earlier, joint) > 0) continue;
      entry.Near("after").Fail(fmt::format("no connection above this one is {}; {}",
                                           detail::Quote(joint), detail::Suggest(joint, earlier)));
    }
    if (std::ranges::count(earlier, NameOf(connection)) > 0) {
      entry.Near("parts").Fail("an earlier connection already joins these two parts");
    }
    earlier.push_back(NameOf(connection));
  }
}

void CheckNames(const Knowledge& knowledge, const std::vector<Connection>& connections,
                const Setting& given) {
  std::vector<std::string> names;
  names.reserve(knowledge.parts.size() + knowledge.assembly.fixtures.size());
  for (const Part& part : knowledge.parts) names.push_back(part.name);
  for (const Fixture& fixture : knowledge.assembly.fixtures) names.push_back(fixture.name);
  for (std::size_t i = 0; i < connections.size(); ++i) {
    const auto& pair = connections[i].parts;
    const Setting& where = given.Near("connections").AsList()[i].Near("parts");
    for (const std::string& name : pair) {
      if (std::ranges::count(names, name) > 0) continue;
      where.Fail(fmt::format("there is no part {}; {}", detail::Quote(name),
                             detail::Suggest(name, names)));
    }
    if (pair[0] == pair[1]) where.Fail("a part cannot be joined to itself");
    if (knowledge.FindPart(pair[0]) < 0 && knowledge.FindPart(pair[1]) < 0) {
      where.Fail("two fixtures cannot be joined, as neither moves");
    }
  }
}

void CheckLesson(const Knowledge& knowledge, const Setting& given) {
  const auto is_box = [](const Part& part) { return part.shape.box_m.has_value(); };
  if (knowledge.parts.size() < 2 || !std::ranges::all_of(knowledge.parts, is_box)) {
    given.Fail("a lesson needs two or more parts, and all must be boxes");
  }
  const std::size_t words = knowledge.assembly.lesson->words.size();
  if (words != 0 && words != knowledge.parts.size()) {
    given.Near("words").Fail(
        fmt::format("give one word for each of the {} parts", knowledge.parts.size()));
  }
}

// The blocks stand side by side on the table, each along -x from the one before.
Structure RowOf(const Lesson& lesson, const std::vector<Part>& parts) {
  Structure row{.name = "sentence"};
  std::vector<std::string> unused = lesson.words;
  const Part* before = nullptr;
  for (const std::string& word : lesson.answer) {
    const auto dealt = std::ranges::find(unused, word);
    const Part& part = parts.at(dealt - unused.begin());
    dealt->clear();
    if (before != nullptr) {
      const Eigen::Vector3d first_m = *before->shape.box_m;
      const Eigen::Vector3d second_m = *part.shape.box_m;
      row.connections.push_back(
          {.parts = {before->name, part.name},
           .first_from_second =
               MakePose({-(first_m.x() + second_m.x()) / 2, 0, (second_m.z() - first_m.z()) / 2})});
    }
    before = &part;
  }
  return row;
}

}  // namespace

void Fixture::Declare(OptionSet& options) {
  options.Add("shape", shape, "What its surface is").Required();
  options.Add("pose", camera_from_fixture, "camera_from_fixture, within the margins").Required();
  DeclareSymmetry(options, symmetry);
}

void Connection::Declare(OptionSet& options) {
  options.Add("parts", parts, "The two that are joined; one may be a fixture").Required();
  options.Add("pose", first_from_second, "The second part in the first one's frame").Required();
  options.Add("margin", margin_m, "Allowed error along each axis").Unit("m").Positive(1);
  options.Add("margin_deg", margin_deg, "Allowed error in orientation").Unit("deg").Positive(180);
  options.AddChoice("frame", axes, {{"part", Axes::kFirstPart}, {"table", Axes::kTable}},
                    "Whose axes those are; with the table's, z in `pose` is height");
  options.Add("after", after, "Connections that must be made first, each as PART+PART");
  options.Add("instruction", instruction, "What the person is told to do");
  options.Check([this](const Setting& /*given*/) {
    for (std::string& joint : after) {
      const std::vector<std::string> pair = detail::Split(joint, '+');
      if (pair.size() == 2) joint = JointName(detail::Trim(pair[0]), detail::Trim(pair[1]));
    }
  });
}

void Structure::Declare(OptionSet& options) {
  options.Add("connections", connections, "Its joints").Required();
  options.Check([this](const Setting& given) {
    if (connections.empty()) given.Near("connections").Fail("a structure needs a connection");
    CheckOrder(connections, given.Near("connections"));
  });
}

void Lesson::Declare(OptionSet& options) {
  options.Add("sentences", sentences, "A text file of lines PROMPT | ANSWER | SPARE WORDS");
  options.Add("prompt", prompt, "The sentence that is shown; by default drawn from the file");
  options.Add("answer", answer, "The words of its translation");
  options.Add("words", words, "The word on each part; by default dealt by seed");
  options.Check([this](const Setting& given) {
    if (answer.empty() && words.empty() && sentences) return;
    if (answer.size() < 2) given.Fail("give 'sentences', or an 'answer' of two or more words");
    for (const std::string& word : answer) {
      if (!word.empty() && std::ranges::count(words, word) >= std::ranges::count(answer, word)) {
        continue;
      }
      given.Near("words").Fail(fmt::format("too few parts have the word {}", detail::Quote(word)));
    }
  });
}

void Assembly::Declare(OptionSet& options) {
  options.AddNamed("fixtures", fixtures, "What parts are joined to, and never moves");
  options.Add("connections", connections, "The product's joints, in the order to suggest them");
  options.AddNamed("structures", structures, "Instead, several things, of which one is built");
  options.Add("lesson", lesson, "Instead, a sentence to be laid out as a row");
  options.Check([this](const Setting& given) {
    const std::array forms = {!connections.empty(), !structures.empty(), lesson.has_value()};
    if (std::ranges::count(forms, true) > 1) {
      given.Fail("give only one of connections, structures and lesson");
    }
    if (structures.size() > kMaxStructures) {
      given.Near("structures").Fail(fmt::format("the limit is {} structures", kMaxStructures));
    }
    CheckOrder(connections, given.Near("connections"));
  });
}

void CheckAssembly(const Knowledge& knowledge, const Setting& given) {
  const Assembly& assembly = knowledge.assembly;
  for (const Fixture& fixture : assembly.fixtures) {
    if (knowledge.FindPart(fixture.name) < 0) continue;
    given.Near("fixtures").Near(fixture.name).Fail("a part has this name too");
  }
  CheckNames(knowledge, assembly.connections, given);
  for (const Structure& structure : assembly.structures) {
    CheckNames(knowledge, structure.connections, given.Near("structures").Near(structure.name));
  }
  if (assembly.lesson) CheckLesson(knowledge, given.Near("lesson"));
}

std::vector<Structure> Knowledge::Products() const {
  if (!assembly.connections.empty()) return {{"product", assembly.connections}};
  if (assembly.lesson && !assembly.lesson->answer.empty()) return {RowOf(*assembly.lesson, parts)};
  return assembly.structures;
}

}  // namespace skopos
