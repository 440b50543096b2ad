/* The last steps to real mode, which differ under the assist. The loader chooses one way, once. */
#pragma once

#include <contract/handoff.h>

#include "memory/placement.h"

struct plan;

/* Writes to the payload's conventional memory. */
typedef void low_writer(uint32_t address, const void *from, size_t size);

struct way_down {
    /* Optional. With the real chips set as for a BIOS. It may correct what the BIOS is told. */
    void (*start)(const struct plan *plan, struct handoff *handoff);
    low_writer *write;
    void (*carry_out)(const struct placement *placements, size_t count);
    /* It does not return. */
    void (*descend)(const struct plan *plan);
    /* Optional. For a report that even a fresh BIOS cannot print, and a line to go before it. */
    void (*show_last_words)(const char *text);
    const char *last_advice;
};
