#include "skopos/core/detail/lesson_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <utility>

#include "skopos/core/detail/files.hpp"
#include "skopos/core/detail/text.hpp"
#include "skopos/core/error.hpp"

namespace skopos::detail {
namespace {

struct Sentence {
  std::string prompt;
  std::vector<std::string> answer;
  std::vector<std::string> spares;
};

bool IsUtf8(std::string_view text) {
  int owed = 0;
  for (const unsigned char code : text) {
    const int ones = std::countl_one(code);
    if ((ones == 1) != (owed > 0) || ones > 4) return false;
    owed = ones == 1 ? owed - 1 : std::max(ones - 1, 0);
  }
  return owed == 0;
}

// A spreadsheet puts quotes round some cells.
std::string Cell(const std::vector<std::string>& cells, std::size_t index) {
  std::string_view cell = index < cells.size() ? Trim(cells[index]) : "";
  if (cell.size() > 1 && cell.starts_with('"') && cell.ends_with('"'))
    cell = cell.substr(1, cell.size() - 2);
  return std::string(cell);
}

std::vector<std::string> Words(const std::string& cell) {
  std::vector<std::string> words = Split(cell, ' ');
  std::erase(words, "");
  return words;
}

std::vector<Sentence> LoadSentences(const std::filesystem::path& file, std::size_t parts) {
  std::vector<Sentence> sentences;
  int number = 0;
  for (const std::string& line : Split(ReadText(file, 4 * kMegabyte), '\n')) {
    ++number;
    const auto fail = [&](std::string_view problem) {
      throw InputError(fmt::format("{}:{}: {}", file.string(), number, problem));
    };
    if (line.find_first_not_of(" \t|") == std::string::npos || Trim(line).starts_with('#'))
      continue;
    if (!IsUtf8(line)) fail("this is not Unicode; save the file as UTF-8");
    const std::vector<std::string> cells =
        Split(line, line.find('|') != std::string::npos ? '|' : '\t');
    Sentence sentence{Cell(cells, 0), Words(Cell(cells, 1)), Words(Cell(cells, 2))};
    if (sentence.answer.size() < 2 && sentences.empty())
      continue;  // A title, or the columns' names.
    if (sentence.answer.size() < 2)
      fail("expected PROMPT | ANSWER | SPARE WORDS, with an answer of two or more words");
    if (sentence.answer.size() > parts) {
      fail(fmt::format("the answer has {} words, and there are {} parts", sentence.answer.size(),
                       parts));
    }
    sentences.push_back(std::move(sentence));
  }
  if (sentences.empty()) {
    throw InputError(
        fmt::format("{} has no line PROMPT | ANSWER | SPARE WORDS; put bars or tabs between them",
                    file.string()));
  }
  return sentences;
}

void Shuffle(Random& random, std::vector<std::string>& words) {
  for (int left = static_cast<int>(words.size()); left > 1; --left)
    std::swap(words[left - 1], words[random.Below(left)]);
}

}  // namespace

void DealLesson(Random random, Knowledge& knowledge) {
  std::optional<Lesson>& lesson = knowledge.assembly.lesson;
  if (!lesson || !lesson->answer.empty()) return;
  const std::size_t parts = knowledge.parts.size();
  const std::vector<Sentence> sentences = LoadSentences(*lesson->sentences, parts);
  Sentence drawn = sentences[random.Below(static_cast<int>(sentences.size()))];

  // Where a line has too few spare words, the other answers lend theirs.
  std::vector<std::string> borrowed;
  for (const Sentence& other : sentences)
    borrowed.insert(borrowed.end(), other.answer.begin(), other.answer.end());
  std::vector<std::string> words = drawn.answer;
  for (std::vector<std::string>* spares : {&drawn.spares, &borrowed}) {
    Shuffle(random, *spares);
    for (const std::string& word : *spares) {
      if (words.size() < parts && std::ranges::count(words, word) == 0) words.push_back(word);
    }
  }
  words.resize(parts);
  Shuffle(random, words);
  lesson = {lesson->sentences, drawn.prompt, drawn.answer, words};
}

}  // namespace skopos::detail
