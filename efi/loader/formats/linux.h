/* Programs that follow Linux's boot protocol, entered through their real-mode setup code. */
#pragma once

#include "loader/formats/load.h"

/* Kernels from before protocol 2.00 have no signature, and need `kind = linux`. */
bool is_linux(const struct load *load);
bool linux_load(struct load *load);
