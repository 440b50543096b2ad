/* Intel's Primary to Sideband bridge, behind which lie the chipset's private registers. */
#pragma once

#include <stdint.h>

/* So that a model can take the place of PCI's configuration space in a test. */
struct config_access {
    uint32_t (*read_dword)(unsigned place, unsigned offset);
    void (*write_byte)(unsigned place, unsigned offset, uint8_t value);
};

/*
 * Returns SBREG_BAR, or 0 if the bridge does not tell. If it was hidden, it stays so. `place` must
 * be where this chipset has it.
 */
uint64_t p2sb_base(const struct config_access *config, unsigned place);
