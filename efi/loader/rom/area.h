/* C0000h to FFFFFh, where a BIOS belongs. UEFI leaves it empty, or read-only. */
#pragma once

#include "loader/settings/settings.h"
#include "memory/map.h"

/* Makes it RAM, if the settings, the firmware and the machine allow. Returns its start, or NULL. */
uint8_t *rom_area_open(const struct settings *settings, const struct memory_map *map);

/* Memory managers make a page frame only where there is no RAM. False if it has to stay RAM. */
bool rom_area_empty_upper_memory(void);

/* Before a return to the firmware. */
void rom_area_close(void);
