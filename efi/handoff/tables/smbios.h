/* The firmware's SMBIOS structures, behind entry points that a scan of the ROM finds. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "plan/smbios.h"

/* Both entry points, each on a paragraph. */
#define SMBIOS_ENTRIES_SIZE 0x40

/* Takes the firmware's "_SM_" or "_SM3_" entry point, or NULL. False if it has no structure. */
bool smbios_read(const void *entry_point, struct smbios *smbios);

/* Writes "_SM_", which is all that older programs know, and from version 3 "_SM3_". */
void smbios_write_entries(uint8_t *to, const struct smbios *smbios);
