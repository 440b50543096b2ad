/*
 * The payload can overwrite the BIOS, so an upcall's argument may be anything. These say what one
 * may name. They go by the resident part's own figures alone.
 */
#pragma once

#include <contract/drive.h>
#include <hw/memory_map.h>
#include <stdbool.h>

/* A transfer of 64 KiB may start at FFFF:FFFF. */
#define REAL_MODE_REACH (MIB + 2 * BOUNCE_SIZE)

static inline bool lies_within(uint64_t start, uint64_t count, uint64_t end)
{
    return start <= end && count <= end - start;
}

/* Real mode's memory, or the bounce buffer if there is one. */
static inline bool is_payloads_buffer(uint32_t address, uint64_t size, uint32_t bounce)
{
    return lies_within(address, size, REAL_MODE_REACH) ||
           (bounce && address == bounce && size <= BOUNCE_SIZE);
}
