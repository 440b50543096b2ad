/* An AMD processor decides by itself whether A0000h to BFFFFh is RAM or belongs to the bus. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* The processor, so that a model can take its place in a test. */
struct msr_access {
    uint64_t (*read)(uint32_t msr);
    void (*write)(uint32_t msr, uint64_t value);
};

/* Returns false, with nothing changed, if the firmware has ruled that out. */
bool amd_route_window_to_dram(const struct msr_access *msr);
