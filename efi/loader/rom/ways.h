/* The ways to make the ROM area RAM. They need boot services. */
#pragma once

#include <stdbool.h>

struct rom_way {
    const char *name;
    bool (*open)(void); /* false if the machine has no such way; true proves nothing yet */
    void (*close)(void);
    /* Optional. Once it is open: makes the part from UPPER_MEMORY to SYSTEM_ROM take no write. */
    void (*protect)(void);
};

extern const struct rom_way by_legacy_region2, by_legacy_region, by_pam, by_amd_mtrrs;

/* Firmware leaves the area uncached, or write-protected. This makes it as fast as other RAM. */
extern const struct rom_way by_caching;
