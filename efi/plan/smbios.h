#pragma once

#include <stddef.h>
#include <stdint.h>

struct smbios {
    const uint8_t *structures;
    uint32_t address; /* where the payload sees them; the caller's to set */
    uint32_t size;    /* 0 if there are none */
    uint32_t count, largest;
    uint8_t major, minor;
};
