#include "formats/cdrom.h"

#include <hw/memory_map.h>

#include "formats/backing.h"
#include "formats/el_torito.h"
#include "formats/geometry.h"
#include "text/bytes.h"

#define MAX_DESCRIPTORS 64
#define CATALOG_RECORDS (CD_SECTOR_SIZE / sizeof(union catalog_record))
#define STACK_ROOM      0x400

static uint64_t offset_of(uint32_t cd_sector)
{
    return (uint64_t)cd_sector * CD_SECTOR_SIZE;
}

static bool read_descriptor(struct load *load, unsigned index, struct volume_descriptor *descriptor)
{
    if (!payload_read(load, offset_of(FIRST_DESCRIPTOR_SECTOR + index), descriptor,
                      sizeof(*descriptor), "a volume descriptor"))
        return false;
    if (memcmp(descriptor->identifier, ISO_IDENTIFIER, sizeof(descriptor->identifier)) != 0)
        return refuse_payload(load, "not an ISO 9660 image: sector %u is no volume descriptor",
                              FIRST_DESCRIPTOR_SECTOR + index);
    return true;
}

bool is_cdrom(struct load *load)
{
    struct volume_descriptor descriptor;

    return read_descriptor(load, 0, &descriptor);
}

static bool read_catalog(struct load *load, union catalog_record *catalog)
{
    struct volume_descriptor descriptor = {0};
    uint32_t catalog_sector = 0;

    for (unsigned i = 0; i < MAX_DESCRIPTORS && descriptor.type != DESCRIPTOR_LAST; i++) {
        if (!read_descriptor(load, i, &descriptor))
            return false;
        if (descriptor.type == DESCRIPTOR_PRIMARY && load->settings->kind == KIND_AUTO &&
            !payload_holds(load, 0, offset_of(descriptor.volume_sectors), "its volume"))
            return refuse(load->problem, "%s, or set kind = cdrom to boot it as it is",
                          load->problem->text);
        if (descriptor.type == DESCRIPTOR_BOOT_RECORD &&
            !memcmp(descriptor.boot_system, EL_TORITO_IDENTIFIER, sizeof(EL_TORITO_IDENTIFIER)))
            catalog_sector = descriptor.catalog_sector;
    }
    if (!catalog_sector)
        return refuse_payload(load, "a data CD with no El Torito boot record; use a bootable one");
    return payload_read(load, offset_of(catalog_sector), catalog, CD_SECTOR_SIZE,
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

/* Takes the first bootable entry for a PC. An entry's platform is in the header above it. */
static bool choose_entry(struct load *load, struct cd_boot *boot)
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

static bool emulate_drive(struct load *load, const struct cd_boot *boot, struct drive *drive)
{
    static const uint16_t floppy_sizes[] = {[MEDIA_FLOPPY_1200K] = FLOPPY_1200K_SECTORS,
                                            [MEDIA_FLOPPY_1440K] = FLOPPY_1440K_SECTORS,
                                            [MEDIA_FLOPPY_2880K] = FLOPPY_2880K_SECTORS};
    uint64_t offset = offset_of(boot->image_sector);
    struct boot_sector first;

    if (boot->media_type > MEDIA_HARD_DISK)
        return refuse_payload(load, "its boot catalog is damaged: unknown media type %u",
                              boot->media_type);
    if (boot->media_type != MEDIA_HARD_DISK) {
        *drive = standard_floppy(floppy_sizes[boot->media_type]);
        add_to_summary(load, " as a floppy");
        return true;
    }
    if (!payload_read(load, offset, &first, sizeof(first), "its boot image"))
        return false;

    /* Only the partition table says how long the emulated disk is. */
    uint64_t sectors = partitions_end(&first);
    if (!has_partitions(&first, sectors))
        return refuse_payload(load, "the hard disk that it emulates has no partition table");
    *drive = disk_geometry(&first, sectors);
    add_to_summary(load, " as a hard disk");
    return payload_holds(load, offset, sectors * SECTOR_SIZE, "the hard disk that it emulates");
}

static bool place_boot_image(struct load *load, const struct cd_boot *boot)
{
    uint32_t address = boot->load_segment << PARAGRAPH_SHIFT;
    uint32_t size = boot->load_count * SECTOR_SIZE;
    uint64_t offset = offset_of(boot->image_sector);

    if (boot->media_type == MEDIA_NO_EMULATION)
        size = align_up(size, CD_SECTOR_SIZE);

    /* The stack ends at 7C00h as after a BIOS, unless the image is in the way. */
    uint32_t stack_top = BOOT_SECTOR_ADDRESS, end = address + size;
    if (address < stack_top && end > stack_top - STACK_ROOM)
        stack_top = end += STACK_ROOM;
    if (address < BDA_END || end > load->conventional_end)
        return refuse_payload(load, "its boot image asks for %Xh-%Xh, but only %Xh-%Xh is free",
                              address, end - 1, BDA_END, load->conventional_end - 1);

    /* Most boot code takes CS to be 0, as a boot sector finds it. */
    bool usual = address == BOOT_SECTOR_ADDRESS;
    uint16_t stack_segment = usual ? 0 : (stack_top - STACK_ROOM) >> PARAGRAPH_SHIFT;
    load->launch->start = (struct start){
        .mode = START_REAL,
        .cs = usual ? 0 : boot->load_segment,
        .eip = usual ? address : 0,
        .ss = stack_segment,
        .sp = stack_top - (stack_segment << PARAGRAPH_SHIFT),
        .eax = BOOT_SIGNATURE,
        .edx = load->launch->drives[0].number,
        .interrupts_on = true,
    };
    return payload_holds(load, offset, size, "its boot image") &&
           place_from_file(load, place(load, "the CD's boot image", address, size), &load->file,
                           offset, size);
}

bool cdrom_load(struct load *load)
{
    struct launch *launch = load->launch;
    struct drive *cd = &launch->drives[0];

    if (!choose_entry(load, &launch->cd_boot))
        return false;
    add_to_summary(load, "%llu MiB CD", (unsigned long long)align_up(load->file.size, MIB) / MIB);
    if (launch->cd_boot.media_type != MEDIA_NO_EMULATION) {
        if (!emulate_drive(load, &launch->cd_boot, &launch->drives[0]))
            return false;
        launch->file_offsets[0] = offset_of(launch->cd_boot.image_sector);
        cd = &launch->drives[1];
    }
    *cd = (struct drive){
        .kind = DRIVE_CDROM,
        .number = DRIVE_FIRST_CDROM,
        .sector_size = CD_SECTOR_SIZE,
        .sectors = align_up(load->file.size, CD_SECTOR_SIZE) / CD_SECTOR_SIZE,
    };
    return place_boot_image(load, &launch->cd_boot) && back_drives(load);
}
