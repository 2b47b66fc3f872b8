#pragma once

#include "skopos/core/knowledge.hpp"
#include "skopos/core/random.hpp"

namespace skopos::detail {

// Draws a sentence from the lesson's file, and deals its words and spare ones to the parts. Does
// nothing if there is no lesson, or if it is dealt already.
//
// A line of the file is PROMPT | ANSWER | SPARE WORDS, with bars or tabs between them. Throws
// InputError, naming the line, for any that cannot be dealt, and for a file over 4 MB.
void DealLesson(Random random, Knowledge& knowledge);

}  // namespace skopos::detail
