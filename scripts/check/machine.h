/* A roomy PC on paper, so that a payload is refused only if no real one could start it. */
#pragma once

#include "formats/load.h"

/* Fills in `load` and `launch`. The bulk of a file is never read. */
bool machine_load(const struct settings *settings, struct load *load, struct launch *launch,
                  struct problem *problem);
