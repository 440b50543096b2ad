#include "loader/formats/cdrom.h"

#include <hw/memory_map.h>

#include "loader/formats/backing.h"
#include "loader/formats/el_torito.h"
#include "loader/formats/geometry.h"

#define STACK_ROOM 0x400

static bool emulate_drive(struct load *load, const struct cd_boot *boot, struct drive *drive)
{
    static const uint16_t floppy_sizes[] = {[MEDIA_FLOPPY_1200K] = FLOPPY_1200K_SECTORS,
                                            [MEDIA_FLOPPY_1440K] = FLOPPY_1440K_SECTORS,
                                            [MEDIA_FLOPPY_2880K] = FLOPPY_2880K_SECTORS};
    uint64_t offset = cd_offset(boot->image_sector);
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
    if (!has_boot_code(&first))
        return refuse_payload(load, "the hard disk that it emulates has no boot code");
    *drive = disk_geometry(&first, sectors);
    add_to_summary(load, " as a hard disk");
    return payload_holds(load, offset, sectors * SECTOR_SIZE, "the hard disk that it emulates");
}

static bool place_boot_image(struct load *load, const struct cd_boot *boot)
{
    uint32_t address = boot->load_segment << PARAGRAPH_SHIFT;
    uint32_t size = boot->load_count * SECTOR_SIZE;
    uint64_t offset = cd_offset(boot->image_sector);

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

static void describe_cd(struct load *load)
{
    add_to_summary(load, "%llu MiB CD", mib_in(load->file.size));
}

bool cdrom_load(struct load *load)
{
    struct launch *launch = load->launch;
    struct drive *cd = &launch->drives[0];

    if (!el_torito_choose(load, &launch->cd_boot))
        return false;
    describe_cd(load);
    if (launch->cd_boot.media_type != MEDIA_NO_EMULATION) {
        if (!emulate_drive(load, &launch->cd_boot, &launch->drives[0]))
            return false;
        launch->origins[0].offset = cd_offset(launch->cd_boot.image_sector);
        cd = &launch->drives[1];
    }
    *cd = cd_geometry(load->file.size);
    /* `writable = yes` may be meant for the other entries of a menu. */
    load->named.writable = false;
    return place_boot_image(load, &launch->cd_boot) &&
           back_drives(load, load->file.size, load->file.size);
}

bool data_cdrom_load(struct load *load)
{
    if (load->named.writable)
        return refuse_payload(load, "a CD cannot be written; remove writable");
    describe_cd(load);
    load->launch->drives[load->slot] = cd_geometry(load->file.size);
    return (is_volume_whole(load) || forgive_shortness(load, NULL)) &&
           back_drives(load, load->file.size, load->file.size);
}
