#include "compare/markup.hpp"

#include <map>

namespace skopos::runner {
namespace {

bool IsAmong(char letter, std::string_view letters) {
  return letters.find(letter) != std::string_view::npos;
}

char Visible(char letter) {
  return static_cast<unsigned char>(letter) < ' ' || letter == 127 ? ' ' : letter;
}

}  // namespace

std::string EscapeMarkdown(std::string_view text) {
  static const std::map<char, std::string_view> kEntities = {
      {'<', "&lt;"}, {'>', "&gt;"}, {'&', "&amp;"}};
  std::string escaped;
  for (const char letter : text) {
    if (kEntities.contains(letter)) {
      escaped += kEntities.at(letter);
      continue;
    }
    if (IsAmong(letter, "\\`*_[]|~$#")) escaped += '\\';
    escaped += Visible(letter);
  }
  return escaped;
}

std::string EscapeLatex(std::string_view text) {
  // A bracket or star that begins a row would be read as part of the line break before it.
  static const std::map<char, std::string_view> kCommands = {{'\\', R"(\textbackslash{})"},
                                                             {'~', R"(\textasciitilde{})"},
                                                             {'^', R"(\textasciicircum{})"},
                                                             {'<', R"(\textless{})"},
                                                             {'>', R"(\textgreater{})"},
                                                             {'|', R"(\textbar{})"},
                                                             {'`', R"(\textasciigrave{})"},
                                                             {'"', R"(\texttt{\char34})"},
                                                             {'[', "{[}"},
                                                             {']', "{]}"},
                                                             {'*', "{*}"}};
  std::string escaped;
  for (const char letter : text) {
    if (kCommands.contains(letter)) {
      escaped += kCommands.at(letter);
      continue;
    }
    if (IsAmong(letter, "#$%&_{}")) escaped += '\\';
    if (IsAmong(letter, "-'") && escaped.ends_with(letter)) escaped += "{}";  // No ligature.
    escaped += Visible(letter);
  }
  return escaped;
}

}  // namespace skopos::runner
