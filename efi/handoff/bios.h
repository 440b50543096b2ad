/* Puts the BIOS image, with the trampoline in it, into the ROM area or conventional memory. */
#pragma once

#include <contract/trampoline.h>
#include <hw/memory_map.h>

#include "plan/plan.h"

static inline const struct bios_header *bios_header(const struct bios_place *place)
{
    return (const struct bios_header *)(place->image + EBDA_SIZE);
}

/* The copy that the BIOS works with, once it is installed there. */
static inline struct handoff *bios_handoff_in_rom(const struct bios_place *place)
{
    return (struct handoff *)(place->rom + (place->address - ROM_AREA) +
                              bios_header(place)->handoff);
}

/* Changes a plan for the ROM area to the low layout. */
void bios_move_low(struct bios_place *place);

/* Writes the EBDA and the ROM area, and tells the handoff of the fonts there. */
void bios_write_tables(const struct plan *plan, struct handoff *handoff);

/* Copies a fresh BIOS into place, and links it with the resident part. */
void bios_install(const struct plan *plan, const struct handoff *handoff);
