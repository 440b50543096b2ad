/* The memory map as int 15h AX=E820h returns it (ACPI specification, chapter 15). */
#pragma once

#include <stdint.h>

enum e820_type {
    E820_USABLE = 1,
    E820_RESERVED = 2,
    E820_ACPI = 3,
    E820_NVS = 4,
    E820_UNUSABLE = 5,
    E820_PERSISTENT = 7,
};

struct __attribute__((packed)) e820_entry {
    uint64_t start;
    uint64_t size;
    uint32_t type;
};

struct memory_report {
    uint32_t entries; /* struct e820_entry[], sorted and merged */
    uint32_t entry_count;
    uint32_t conventional_kib; /* free from address 0 */
    uint32_t extended_kib;     /* free from 1 MiB up to the first hole or 4 GiB */
    uint32_t above_16_mib_kib; /* free from 16 MiB up to the first hole or 4 GiB */
};
