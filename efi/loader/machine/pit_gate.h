/* Intel's chipsets since 2015 still have a PIT, but firmware may stop its clock to save power. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "loader/machine/p2sb.h"

/* So that a model can take the chipset's place in a test. */
struct chipset_access {
    struct config_access config;
    bool (*can_reach)(uint64_t address);
    uint32_t (*read)(uint64_t address);
    void (*write)(uint64_t address, uint32_t value);
    bool (*pit_works)(void);
};

/*
 * `signature` is an Intel processor's, from CPUID. Returns whether the PIT counts now. If not,
 * the chipset is as it was.
 */
bool pit_ungate(uint32_t signature, const struct chipset_access *access);
