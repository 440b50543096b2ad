/* What the ROM area and the EBDA hold besides the BIOS's own code. */
#pragma once

#include <contract/display.h>
#include <hw/memory_map.h>
#include <hw/pci_routes.h>

#include "handoff/tables/mp_table.h"
#include "handoff/tables/smbios.h"

/* Where the payload sees struct rom_fonts. */
#define ROM_FONTS (ROM_AREA + 0x100)

struct rom_contents {
    const struct rom_fonts *fonts;
    const uint8_t *top; /* the end of segment F000h, from the BIOS's image */
    size_t top_size;
    size_t bios_size; /* at the segment's start, and left zero here */
    bool has_upper_ram;
    struct smbios smbios;
    const struct pci_routes_header *pci_routes;
    struct mp_machine mp; /* which has the ACPI root pointer too */
};

/* Writes all 256 KiB, which the payload sees at C0000h wherever `area` is. */
void rom_write(uint8_t *area, const struct rom_contents *contents);

/* Without a ROM, the MP table goes here. `address` is where the payload sees the EBDA. */
void ebda_write(uint8_t *ebda, uint32_t address, const struct mp_machine *mp, bool has_rom);
