/* A roomy PC on paper, so that a payload is refused only if no real one could start it. */
#pragma once

#include "loader/formats/load.h"

/* What the loader would say of each drive after the payload's, by slot. Empty for a real disk. */
extern char drive_summaries[DRIVE_SLOTS][SUMMARY_SIZE];

/* Fills in `load` and `launch`. The bulk of a file is never read, unless it is compressed. */
bool machine_load(const struct settings *settings, struct load *load, struct launch *launch,
                  struct problem *problem);
