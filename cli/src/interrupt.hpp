#pragma once

namespace skopos::cli {

// From now on, Ctrl-C or a request to end only sets a flag, so that the work can end in order.
// Another a second or more later ends the program at once.
void CatchInterrupts();

// The signal that has come, or 0. A program that stops for one exits with 128 plus its number.
int Interruption();

}  // namespace skopos::cli
