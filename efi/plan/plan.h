/* All that the loader has found out and decided. It is data only, and outlives the loader. */
#pragma once

#include <efi.h>
#include <x86/descriptor.h>

#include "plan/description.h"
#include "plan/display.h"
#include "plan/launch.h"
#include "plan/machine.h"
#include "plan/smbios.h"
#include "plan/way_down.h"

struct map_snapshot {
    struct memory_map map; /* with the loader's own image reserved */
    EFI_MEMORY_DESCRIPTOR *descriptors;
    UINTN room, size, stride, key;
};

/* Addresses are the payload's. */
struct bios_place {
    /* It stays: the overlays are loaded from it, and a report may need a fresh BIOS. */
    uint8_t *image;
    uint8_t *rom;       /* the loader's way to C0000h-FFFFFh; NULL in the low layout */
    bool has_upper_ram; /* from UPPER_MEMORY on; else that part is empty */
    uint32_t address;
    uint32_t size;
    uint32_t ebda;     /* where the payload's conventional memory ends */
    uint32_t low_size; /* what is ours from there */
    uint32_t overlays;
    struct smbios smbios;
};

/* The resident part's own descriptor table and stack. */
struct context {
    struct table_register gdtr;
    uint32_t stack_top;
    uint32_t v86_pages;
};

/* Keep it static: the firmware's stack goes away. */
struct plan {
    struct settings settings;
    struct machine machine;
    struct map_snapshot snapshot;
    struct bios_place bios;
    struct display_plan display;
    struct launch launch;
    struct context context;
    struct description description;
    struct e820_entry *e820;
    const struct way_down *way_down;
    struct kept_firmware *kept;
    bool keep_firmware;
    bool is_assisted;
};

/* The strongest use of memory that the payload may overwrite. */
static inline enum memory_use strongest_free(const struct plan *plan)
{
    return plan->keep_firmware ? MEMORY_LOADER : MEMORY_BOOT_SERVICES;
}
