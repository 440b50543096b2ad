/* FNV-1a's step: for telling whether values have changed, without keeping them. */
#pragma once

#include <stdint.h>

#define FNV_PRIME 16777619

static inline void digest_add(uint32_t *digest, uint32_t value)
{
    *digest = (*digest ^ value) * FNV_PRIME;
    /* A product carries only upwards, so changes in two high bits could cancel out. */
    *digest ^= *digest >> 16;
}
