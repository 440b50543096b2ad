/* Intel's host bridges route the ROM area by their Programmable Attribute Map. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#define PAM_REGISTERS 7

/* The configuration space of device 0 on bus 0, so that a model can take its place in a test. */
struct host_bridge {
    uint8_t (*read)(uint8_t offset);
    void (*write)(uint8_t offset, uint8_t value);
};

struct pam {
    uint8_t first; /* PAM0's offset */
    uint8_t before[PAM_REGISTERS];
};

/* Routes reads and writes to RAM. False, with nothing changed, for an unknown or locked bridge. */
bool pam_open(const struct host_bridge *bridge, struct pam *pam);

void pam_restore(const struct host_bridge *bridge, const struct pam *pam);

/* Of an open one: C4000h to EFFFFh become read-only. */
void pam_protect_upper_memory(const struct host_bridge *bridge, const struct pam *pam);
