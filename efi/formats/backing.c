#include "formats/backing.h"

#include <hw/memory_map.h>

#include "text/bytes.h"

/* The file, and whatever a drive has past its end. */
static uint64_t padded_size(const struct launch *launch, uint64_t size)
{
    for (size_t slot = 0; slot < DRIVE_SLOTS; slot++) {
        const struct drive *drive = &launch->drives[slot];
        uint64_t end = launch->file_offsets[slot] + drive->sectors * drive->sector_size;

        if (end > size)
            size = end;
    }
    return size;
}

static bool reopen_for_writing(struct load *load)
{
    load->platform->close(&load->file);
    return load->platform->open(&load->file, load->settings->payload, true, load->problem);
}

static void summarise(struct load *load, enum drive_backing backing, bool writable)
{
    if (backing == BACKING_FIRMWARE)
        add_to_summary(load, "; too big for RAM, so it is read from the file");
    if (writable)
        add_to_summary(load, "; writes go to the file");
    else if (load->launch->drives[0].kind == DRIVE_CDROM)
        add_to_summary(load, "; read-only");
    else
        add_to_summary(load, "; writes go to RAM and will be lost");
}

bool back_drives(struct load *load, uint64_t size, uint64_t full_size)
{
    struct launch *launch = load->launch;
    bool writable = load->settings->writable && !launch->cd_boot.present;

    if (writable && !reopen_for_writing(load))
        return false;

    uint64_t room = padded_size(launch, full_size);
    struct block image = room < FOUR_GIB ? load->platform->allocate_kept(room) : (struct block){0};
    enum drive_backing backing = writable ? BACKING_WRITE_THROUGH : BACKING_RAM;

    if (image.bytes) {
        if (!load->platform->fill(&load->file, 0, image.bytes, size, load->problem))
            return false;
        memset(image.bytes + size, 0, room - size);
    } else if (load->settings->firmware == FIRMWARE_EXIT) {
        return refuse_payload(load,
                              "its %llu MiB do not fit in the free memory below 4 GiB; remove "
                              "firmware = exit to have it read from the file",
                              (unsigned long long)align_up(room, MIB) / MIB);
    } else {
        backing = BACKING_FIRMWARE;
    }

    for (size_t slot = 0; slot < DRIVE_SLOTS && launch->drives[slot].kind != DRIVE_ABSENT; slot++) {
        launch->drives[slot].backing = backing;
        launch->drives[slot].address = image.bytes ? image.address + launch->file_offsets[slot] : 0;
    }
    if (backing != BACKING_RAM) {
        launch->file = load->file.handle;
        launch->stored_size = size;
        launch->full_size = full_size;
        launch->file_writable = writable;
    }
    summarise(load, backing, writable);
    return true;
}
