/* A loaded payload, described for people. */
#pragma once

#include "loader/formats/load.h"

void inspect_print(const struct load *load);
