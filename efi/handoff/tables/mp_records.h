/* Chapter 4 of the MultiProcessor Specification. */
#pragma once

#include <stdint.h>

#define MP_REVISION 4

struct __attribute__((packed)) mp_pointer {
    char signature[4];
    uint32_t table;
    uint8_t paragraphs, revision, checksum;
    uint8_t features[5]; /* 0: there is a table, and the machine is in virtual wire mode */
};

struct __attribute__((packed)) mp_header {
    char signature[4];
    uint16_t size;
    uint8_t revision, checksum;
    char maker[8], product[12];
    uint32_t oem_table;
    uint16_t oem_table_size, entry_count;
    uint32_t apic;
    uint32_t no_extended_table;
};

/* The entries are sorted by this. */
enum mp_type {
    MP_CPU,
    MP_BUS,
    MP_IO_APIC,
    MP_IO_INTERRUPT,
    MP_LOCAL_INTERRUPT,
};

#define MP_ENABLED  0x01 /* EN */
#define MP_BOOT_CPU 0x02 /* BP */

struct __attribute__((packed)) mp_cpu {
    uint8_t type, id, version, flags;
    uint32_t signature, features;
    uint64_t reserved;
};

struct __attribute__((packed)) mp_bus {
    uint8_t type, id;
    char kind[6];
};

struct __attribute__((packed)) mp_io_apic {
    uint8_t type, id, version, flags;
    uint32_t address;
};

enum mp_delivery {
    MP_INT = 0,
    MP_NMI = 1,
    MP_EXTINT = 3,
};

#define MP_ALL_APICS 0xff

struct __attribute__((packed)) mp_interrupt {
    uint8_t type, delivery;
    uint16_t flags;
    uint8_t bus, irq, apic, pin;
};
