#include "loader/formats/el_torito.h"

#include <hw/memory_map.h>

#include "loader/formats/el_torito_records.h"
#include "text/bytes.h"

#define MAX_DESCRIPTORS 64
#define CATALOG_RECORDS (CD_SECTOR_SIZE / sizeof(union catalog_record))

static bool read_descriptor(struct load *load, unsigned index, struct volume_descriptor *descriptor)
{
    if (!payload_read(load, cd_offset(FIRST_DESCRIPTOR_SECTOR + index), descriptor,
                      sizeof(*descriptor), "a volume descriptor"))
        return false;
    if (memcmp(descriptor->identifier, ISO_IDENTIFIER, sizeof(descriptor->identifier)) != 0)
        return refuse_payload(load, "not an ISO 9660 image: sector %u is no volume descriptor",
                              FIRST_DESCRIPTOR_SECTOR + index);
    return true;
}

bool is_iso9660(struct load *load)
{
    struct volume_descriptor descriptor;

    return read_descriptor(load, 0, &descriptor);
}

bool is_volume_whole(struct load *load)
{
    struct volume_descriptor descriptor;

    return !read_descriptor(load, 0, &descriptor) || descriptor.type != DESCRIPTOR_PRIMARY ||
           cd_offset(descriptor.volume_sectors) <= load->file.size;
}

static bool read_catalog(struct load *load, union catalog_record *catalog)
{
    struct volume_descriptor descriptor = {0};
    uint32_t catalog_sector = 0;

    for (unsigned i = 0; i < MAX_DESCRIPTORS && descriptor.type != DESCRIPTOR_LAST; i++) {
        if (!read_descriptor(load, i, &descriptor))
            return false;
        if (descriptor.type == DESCRIPTOR_PRIMARY && load->settings->kind == KIND_AUTO &&
            !payload_holds(load, 0, cd_offset(descriptor.volume_sectors), "its volume") &&
            !forgive_shortness(load, "cdrom"))
            return false;
        if (descriptor.type == DESCRIPTOR_BOOT_RECORD &&
            !memcmp(descriptor.boot_system, EL_TORITO_IDENTIFIER, sizeof(EL_TORITO_IDENTIFIER)))
            catalog_sector = descriptor.catalog_sector;
    }
    if (!catalog_sector)
        return refuse_payload(load, "a data CD with no El Torito boot record; use a bootable one");
    return payload_read(load, cd_offset(catalog_sector), catalog, CD_SECTOR_SIZE,
                        "its boot catalog");
}

static bool is_validation(const union catalog_record *record)
{
    uint16_t sum = 0;

    for (size_t i = 0; i < COUNT_OF(record->words); i++)
        sum += record->words[i];
    return record->header.tag == CATALOG_VALIDATION && !sum &&
           record->words[COUNT_OF(record->words) - 1] == BOOT_SIGNATURE;
}

/* An entry's platform is in the header above it. */
bool el_torito_choose(struct load *load, struct cd_boot *boot)
{
    union catalog_record catalog[CATALOG_RECORDS];

    if (!read_catalog(load, catalog))
        return false;
    if (!is_validation(catalog))
        return refuse_payload(load, "its boot catalog is damaged; copy it again");

    uint8_t platform = catalog->header.platform;
    for (const union catalog_record *record = catalog; record < catalog + CATALOG_RECORDS;
         record++) {
        if (record->header.tag == CATALOG_SECTION || record->header.tag == CATALOG_LAST_SECTION)
            platform = record->header.platform;
        if (record->entry.tag != CATALOG_BOOTABLE || platform != PLATFORM_X86)
            continue;
        *boot = (struct cd_boot){
            .present = true,
            .media_type = record->entry.media & MEDIA_TYPE_MASK,
            .image_sector = record->entry.image_sector,
            .load_segment = record->entry.load_segment ? record->entry.load_segment
                                                       : BOOT_SECTOR_ADDRESS >> PARAGRAPH_SHIFT,
            .load_count = record->entry.load_count ? record->entry.load_count : 1,
        };
        return true;
    }
    return refuse_payload(load, "its boot catalog has no entry for a BIOS; if the CD is for UEFI, "
                                "boot it from the firmware's menu");
}
