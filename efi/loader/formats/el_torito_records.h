/* The records of ISO 9660 and El Torito that lead to a CD's boot image. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#define FIRST_DESCRIPTOR_SECTOR 16
#define ISO_IDENTIFIER          "CD001"
#define EL_TORITO_IDENTIFIER    "EL TORITO SPECIFICATION"

enum descriptor_type {
    DESCRIPTOR_BOOT_RECORD = 0,
    DESCRIPTOR_PRIMARY = 1,
    DESCRIPTOR_LAST = 255,
};

struct __attribute__((packed)) volume_descriptor {
    uint8_t type;
    char identifier[5];
    uint8_t version;
    char boot_system[64];    /* in the boot record */
    uint32_t catalog_sector; /* likewise */
    uint8_t unused[5];
    uint32_t volume_sectors; /* in the primary descriptor */
};

/* The first byte of a catalog record. */
enum catalog_tag {
    CATALOG_VALIDATION = 0x01,
    CATALOG_BOOTABLE = 0x88,
    CATALOG_SECTION = 0x90,
    CATALOG_LAST_SECTION = 0x91,
};

#define MEDIA_TYPE_MASK 0x0f
#define PLATFORM_X86    0

union catalog_record {
    /* The validation record and section headers. */
    struct {
        uint8_t tag;
        uint8_t platform;
    } header;
    struct {
        uint8_t tag;
        uint8_t media;
        uint16_t load_segment; /* 0 stands for 07C0h */
        uint8_t partition_type;
        uint8_t unused;
        uint16_t load_count; /* in 512-byte sectors */
        uint32_t image_sector;
    } entry;
    /* The validation record's add up to 0, and the last is a boot signature. */
    uint16_t words[16];
};

_Static_assert(offsetof(struct volume_descriptor, catalog_sector) == 0x47, "El Torito layout");
_Static_assert(offsetof(struct volume_descriptor, volume_sectors) == 80, "ISO 9660 layout");
_Static_assert(sizeof(union catalog_record) == 32, "El Torito layout");
