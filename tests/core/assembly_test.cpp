#include <set>

#include "skopos/core/detail/lesson_file.hpp"
#include "support/files.hpp"
#include "support/matchers.hpp"

namespace skopos {
namespace {

using test::Refusal;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::UnorderedElementsAre;

Knowledge WithAssembly(const std::string& assembly) {
  Knowledge knowledge;
  ReadOptions(
      Setting::Parse(
          "parts: {a: &p {shape: {box: [0.04, 0.04, 0.04]}}, b: *p, c: *p}\nassembly: " + assembly,
          "s.yaml"),
      knowledge);
  return knowledge;
}

TEST(Assembly, RefusesWhatCannotBeBuilt) {
  for (const auto& [assembly, message] : std::map<std::string, std::string>{
           {"{connections: [{parts: [a, x], pose: [0, 0, 0]}]}", "there is no part 'x'"},
           {"{connections: [{parts: [a, b], pose: [0, 0, 0], after: [c + b]}, {parts: [b, c], "
            "pose: [0, 0, 0]}]}",
            "no connection above this one is 'b+c'"},
           {"{connections: [{parts: [a, b], pose: [0, 0, 0]}, {parts: [b, a], pose: [0, 0, 0]}]}",
            "already joins"},
           {"{fixtures: {a: {shape: {sphere: 1}, pose: [0, 0, 1]}}}", "a part has this name too"},
           {"{structures: {s: {connections: [{parts: [a, a], pose: [0, 0, 0]}]}}}",
            "joined to itself"},
           {"{lesson: {answer: [x, y], words: [x, z, z]}}", "too few parts have the word 'y'"},
           {"{lesson: {answer: [x, y], words: [x, y]}}", "one word for each of the 3 parts"}}) {
    const std::string& text = assembly;
    EXPECT_THAT(Refusal([&] { WithAssembly(text); }), HasSubstr(message));
  }
}

Knowledge Dealt(const std::string& sentences, std::uint64_t seed = 1) {
  const test::TempFolder folder;
  Knowledge knowledge =
      WithAssembly("{lesson: {sentences: '" + folder.Write("l.txt", sentences).string() + "'}}");
  detail::DealLesson(Random(seed, "lesson"), knowledge);
  return knowledge;
}

TEST(Lesson, IsTheSameHoweverATeacherSavedIt) {
  for (const char* text : {"Τι ώρα; | ¿Qué hora? | pan\n",
                           "\xEF\xBB\xBFWeek 3\r\n\r\nGreek\tSpanish\tSpare words\r\n\"Τι "
                           "ώρα;\"\t¿Qué  hora?\tpan\r\n\t\t\r\n"}) {
    const Lesson lesson = *Dealt(text).assembly.lesson;
    EXPECT_EQ(lesson.prompt, "Τι ώρα;");
    EXPECT_THAT(lesson.answer, ElementsAre("¿Qué", "hora?"));
    EXPECT_THAT(lesson.words, UnorderedElementsAre("¿Qué", "hora?", "pan"));
  }
}

TEST(Lesson, DealsBySeedAndItsRowJoinsTheAnswersParts) {
  std::set<std::vector<std::string>> deals;
  for (std::uint64_t seed = 1; seed <= 60; ++seed) {
    const Knowledge knowledge = Dealt("x | one two | spare\n", seed);
    const std::vector<std::string>& words = knowledge.assembly.lesson->words;
    deals.insert(words);
    const Connection link = knowledge.Products().at(0).connections.at(0);
    EXPECT_EQ(words[knowledge.FindPart(link.parts[0])], "one");
    EXPECT_EQ(words[knowledge.FindPart(link.parts[1])], "two");
    EXPECT_THAT(link.first_from_second, test::PoseNear(MakePose({-0.04, 0, 0}), 1e-9, 1e-9));
  }
  EXPECT_EQ(deals.size(), 6);
}

TEST(Lesson, RefusesByLineWhatCannotBeDealt) {
  EXPECT_THAT(Refusal([] { Dealt("x | a b\ny | a b c d\n"); }),
              HasSubstr("l.txt:2: the answer has 4 words"));
  EXPECT_THAT(Refusal([] { Dealt("x | a b\ny, a b\n"); }),
              HasSubstr("l.txt:2: expected PROMPT | ANSWER"));
  EXPECT_THAT(Refusal([] { Dealt("x;a b\n"); }), HasSubstr("put bars or tabs"));
  EXPECT_THAT(Refusal([] { Dealt("\xE3\xDC\xF4\xE1 | el gato\n"); }),
              HasSubstr("save the file as UTF-8"));
}

}  // namespace
}  // namespace skopos
