#pragma once

// The build reads the project's version from here.
#define SKOPOS_VERSION "0.1.0"
