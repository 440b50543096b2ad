/* A loaded payload, described for people. */
#pragma once

#include "formats/load.h"

void inspect_print(const struct load *load);
