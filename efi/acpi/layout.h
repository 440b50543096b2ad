/* What reading and writing the tables share. Offsets are those of the ACPI specification. */
#pragma once

#include <stdbool.h>

#include "text/bytes.h"

#define RSDP_CHECKSUM          8
#define RSDP_REVISION          15
#define RSDP_RSDT              16
#define RSDP_V1_SIZE           20
#define RSDP_XSDT              24
#define RSDP_EXTENDED_CHECKSUM 32

#define TABLE_LENGTH   4
#define TABLE_REVISION 8
#define TABLE_CHECKSUM 9
#define TABLE_BODY     36

/* A generic address structure. */
#define ADDRESS_SPACE 0
#define ADDRESS_VALUE 4
#define SPACE_MEMORY  0
#define SPACE_PORTS   1

#define HPET_ADDRESS    40
#define SPCR_ADDRESS    40
#define FADT_DSDT       40
#define FADT_PM1A       64  /* PM1a_CNT_BLK */
#define FADT_BOOT_FLAGS 109 /* IAPC_BOOT_ARCH */
#define FADT_X_DSDT     140

#define MADT_FLAGS          40
#define MADT_ENTRIES        44
#define MADT_CPU            0 /* Processor Local APIC */
#define CPU_ENTRY_ID        3
#define CPU_ENTRY_FLAGS     4
#define CPU_ENABLED         0x01
#define MADT_X2APIC         9 /* Processor Local x2APIC */
#define X2APIC_ENTRY_ID     4
#define X2APIC_ENTRY_FLAGS  8
#define X2APIC_ENTRY_UID    12
#define MADT_IO_APIC        1
#define IO_APIC_ID          2
#define IO_APIC_ADDRESS     4
#define IO_APIC_FIRST_INPUT 8 /* Global System Interrupt Base */
#define MADT_OVERRIDE       2 /* Interrupt Source Override */
#define OVERRIDE_IRQ        3
#define OVERRIDE_INPUT      4
#define OVERRIDE_FLAGS      8

struct table {
    const uint8_t *bytes;
    size_t size;
};

/* Reads as 0 past the table's end, which is how older, shorter tables say "none". */
static inline uint64_t field(struct table table, size_t offset, size_t size)
{
    uint64_t value = 0;

    if (offset + size <= table.size)
        memcpy(&value, table.bytes + offset, size);
    return value;
}

static inline struct table table_at(uint64_t address)
{
    struct table table = {(const uint8_t *)(uintptr_t)address, TABLE_BODY};

    if (!address || address != (uintptr_t)address)
        return (struct table){0};
    table.size = field(table, TABLE_LENGTH, sizeof(uint32_t));
    return table;
}

static inline bool is_named(struct table table, const char *signature)
{
    return table.size >= TABLE_BODY && !memcmp(table.bytes, signature, strlen(signature));
}

static inline struct table dsdt_of(struct table fadt)
{
    uint64_t wide = field(fadt, FADT_X_DSDT, sizeof(uint64_t));

    return table_at(wide ? wide : field(fadt, FADT_DSDT, sizeof(uint32_t)));
}
