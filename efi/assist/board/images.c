#include "assist/board/images.h"

#include "resident/chips/serial.h"
#include "resident/disks/drives.h"
#include "resident/notices.h"
#include "text/bytes.h"

/* The loader's copy: the BIOS's is in the guest's memory. */
static struct disk_image images[DRIVE_SLOTS];
static uint16_t serial_port;

/* The screen is the payload's by now. */
static enum disk_status explained(enum disk_status status)
{
    if (status != DISK_EXPLAINED)
        return status;
    serial_print(serial_port, "\ndownshift: ");
    serial_print(serial_port, (const char *)drives.bounce);
    return DISK_NOT_READY;
}

static bool is_gone(const struct disk_image *image)
{
    return image->drive.backing == BACKING_FIRMWARE &&
           explained(drives_check(image->slot)) != DISK_OK;
}

/* QEMU takes several times as long over memcpy()'s `rep movs`. A processor does not mind either
 * way. */
static void copy_sectors(void *to, const void *from, size_t size)
{
    typedef uint64_t __attribute__((may_alias, aligned(1))) word;
    volatile word *next = to;

    for (const word *source = from; size; size -= SECTOR_SIZE) {
#pragma GCC unroll 16
        for (size_t i = 0; i < SECTOR_SIZE / sizeof(word); i++)
            next[i] = source[i];
        next += SECTOR_SIZE / sizeof(word);
        source += SECTOR_SIZE / sizeof(word);
    }
}

static enum disk_status transfer(const struct disk_image *image, uint64_t sector, unsigned count,
                                 void *buffer, bool is_write)
{
    const struct drive *drive = &image->drive;

    if (is_write && drive->read_only)
        return DISK_WRITE_PROTECTED;
    if (drive->backing == BACKING_FIRMWARE || (drive->backing != BACKING_RAM && is_write)) {
        enum disk_status status = explained(drives_transfer(
            (struct transfer){sector, (uintptr_t)buffer, count, image->slot, is_write}));

        if (status != DISK_OK || drive->backing == BACKING_FIRMWARE)
            return status;
    }

    void *in_ram = (void *)(drive->address + sector * drive->sector_size);
    copy_sectors(is_write ? in_ram : buffer, is_write ? buffer : in_ram,
                 count * drive->sector_size);
    return DISK_OK;
}

/* One of them could take a real controller over in the middle of the firmware's command. */
static bool shows_other_cpus(const struct plan *plan)
{
    return plan->settings.cpus == CPUS_ALL && plan->machine.acpi.cpu_count > 1;
}

const struct disk_image *image_after(const struct plan *plan, enum drive_kind kind,
                                     const struct disk_image *last)
{
    serial_port = plan->machine.hardware.serial_port;
    for (unsigned slot = last ? last->slot + 1 : 0; slot < DRIVE_SLOTS; slot++) {
        const struct drive *drive = &plan->launch.drives[slot];
        /* As on a real PC, what El Torito emulates exists only in int 13h. */
        bool is_emulated = !slot && plan->launch.cd_boot.present && drive->kind != DRIVE_CDROM;

        /* A system with drivers of its own calls int 13h no more, but would use a stand-in. */
        if (drive->kind != kind || is_emulated || plan->launch.origins[slot].is_unwatched)
            continue;
        images[slot] = (struct disk_image){*drive, slot, transfer, is_gone};
        if (drive->backing == BACKING_RAM || !shows_other_cpus(plan))
            return &images[slot];
        image_announce_absence(&images[slot], "with cpus = all, only images in RAM are");
    }
    return NULL;
}

void image_announce_absence(const struct disk_image *image, const char *cause)
{
    announce("assist: drive %02Xh is behind no controller: %s", image->drive.number, cause);
}
