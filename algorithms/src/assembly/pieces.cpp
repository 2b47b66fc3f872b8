#include "assembly/pieces.hpp"

#include <algorithm>
#include <stdexcept>

namespace skopos::algorithms {
namespace {

bool HaveOneShape(const Piece& a, const Piece& b) {
  return a.symmetry.kind() == b.symmetry.kind() && a.shape.mesh->vertices == b.shape.mesh->vertices;
}

// In a lesson a block is its word; otherwise a part is its looks.
std::string MeaningOf(const Knowledge& knowledge, std::size_t index) {
  const std::optional<Lesson>& lesson = knowledge.assembly.lesson;
  if (lesson && !lesson->words.empty()) return lesson->words[index];
  const Part& part = knowledge.parts[index];
  const Setting settings = WriteOptions(part);
  std::string looks;
  for (const char* key : {"colour", "hsv"}) {
    if (const Setting* value = settings.Find(key)) looks += value->ToLine();
  }
  return looks;
}

}  // namespace

std::vector<Piece> PiecesOf(const Knowledge& knowledge) {
  std::vector<Piece> pieces;
  std::vector<std::string> meanings;
  for (const Part& part : knowledge.parts) {
    meanings.push_back(MeaningOf(knowledge, pieces.size()));
    pieces.push_back({part.name, part.shape, Symmetry(part.shape, part.symmetry)});
  }
  for (const Fixture& fixture : knowledge.assembly.fixtures) {
    meanings.push_back("fixture " + fixture.name);
    pieces.push_back({fixture.name, fixture.shape, Symmetry(fixture.shape, fixture.symmetry),
                      fixture.camera_from_fixture});
  }
  for (int i = 0; i < std::ssize(pieces); ++i) {
    Piece& piece = pieces[i];
    piece.form = piece.kind = i;
    for (int j = i - 1; j >= 0; --j) {
      if (!HaveOneShape(piece, pieces[j])) continue;
      piece.form = j;
      if (meanings[i] == meanings[j]) piece.kind = j;
    }
  }
  return pieces;
}

int IndexOf(const std::vector<Piece>& pieces, std::string_view name) {
  const auto found = std::ranges::find(pieces, name, &Piece::name);
  if (found == pieces.end()) throw std::invalid_argument("there is no part " + std::string(name));
  return static_cast<int>(found - pieces.begin());
}

}  // namespace skopos::algorithms
