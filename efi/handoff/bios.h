/* Puts the BIOS image, with the trampoline in it, into the ROM area or conventional memory. */
#pragma once

#include <contract/handoff.h>

#include "handoff/context.h"
#include "rom/tables/mp_table.h"
#include "rom/tables/smbios.h"

/* Addresses are the payload's. */
struct bios_place {
    uint8_t *rom; /* the loader's way to C0000h-FFFFFh; NULL in the low layout */
    uint32_t address;
    uint32_t size;
    uint32_t ebda;     /* where the payload's conventional memory ends */
    uint32_t low_size; /* what is ours from there */
    uint32_t overlays;
    struct smbios smbios;
};

/* Writes to the payload's conventional memory. */
typedef void low_writer(uint32_t address, const void *from, size_t size);

/* Before the exit, with `rom` set: finds the place, and keeps the overlays within the BIOS's reach.
 */
bool bios_plan(struct bios_place *place, const struct memory_map *map, struct problem *problem);

/* Changes a plan for the ROM area to the low layout. */
void bios_move_low(struct bios_place *place);

/* Writes the EBDA and the ROM area, and tells the handoff of the fonts there. */
void bios_write_tables(const struct bios_place *place, const struct mp_machine *mp,
                       struct handoff *handoff, low_writer *write);

/* Copies a fresh BIOS into place, and links it with the resident part. */
void bios_install(const struct bios_place *place, const struct context *context,
                  const struct handoff *handoff, low_writer *write);
