#pragma once

#include <efi.h>

/* Returns only if the firmware could not do it. */
void reset_system(EFI_RESET_TYPE type);
