#include "loader/formats/backing.h"

#include <hw/memory_map.h>

#include "loader/formats/compressed/unpack.h"
#include "loader/formats/drive_list.h"
#include "text/bytes.h"

/* A CD that emulates a drive has two. */
static unsigned end_of_slots(const struct load *load)
{
    return load->slot + (is_payload(load) && load->launch->drives[1].kind != DRIVE_ABSENT ? 2 : 1);
}

/* The file, and whatever a drive has past its end. */
static uint64_t padded_size(const struct load *load, uint64_t size)
{
    for (unsigned slot = load->slot; slot < end_of_slots(load); slot++) {
        const struct drive *drive = &load->launch->drives[slot];
        uint64_t end = load->launch->origins[slot].offset + drive->sectors * drive->sector_size;

        if (end > size)
            size = end;
    }
    return size;
}

static bool reopen_for_writing(struct load *load)
{
    load->platform->close(&load->file);
    return load->platform->open(&load->file, load->named.name, true, load->problem);
}

/* Leaves the image empty if it does not fit. */
static bool bring_into_ram(struct load *load, uint64_t size, uint64_t room, struct block *image)
{
    const struct block *unpacked = &load->unpacked;

    if (unpacked->bytes && room <= align_up(load->file.size, CD_SECTOR_SIZE)) {
        *image = *unpacked;
    } else {
        *image = room < FOUR_GIB ? load->platform->allocate_kept(room) : (struct block){0};
        if (!image->bytes)
            return !unpacked->bytes || refuse_too_big(load, room);
        if (unpacked->bytes) {
            memcpy(image->bytes, unpacked->bytes, size);
            load->platform->release(unpacked->bytes);
        } else if (!load->platform->fill(&load->file, 0, image->bytes, size, load->problem)) {
            return false;
        }
    }
    memset(image->bytes + size, 0, room - size);
    return true;
}

bool back_drives(struct load *load, uint64_t size, uint64_t full_size)
{
    bool writable = load->named.writable;
    uint64_t room = padded_size(load, full_size);
    enum drive_backing backing = writable ? BACKING_WRITE_THROUGH : BACKING_RAM;
    struct block image;

    if ((writable && !reopen_for_writing(load)) || !bring_into_ram(load, size, room, &image))
        return false;
    if (!image.bytes && load->settings->firmware == FIRMWARE_EXIT)
        return refuse_payload(load,
                              "its %llu MiB do not fit in the free memory below 4 GiB; remove "
                              "firmware = exit to have it read from the file",
                              mib_in(room));
    if (!image.bytes) {
        backing = BACKING_FIRMWARE;
        add_to_summary(load, "; too big for RAM, so it is read from the file");
    }

    for (unsigned slot = load->slot; slot < end_of_slots(load); slot++) {
        struct drive *drive = &load->launch->drives[slot];
        struct origin *origin = &load->launch->origins[slot];

        drive->backing = backing;
        drive->address = image.bytes ? image.address + origin->offset : 0;
        origin->name = load->named.name;
        origin->file = backing == BACKING_RAM ? NULL : load->file.handle;
        origin->stored_size = size;
        origin->full_size = full_size;
        origin->writable = writable;
    }
    drive_settle_writes(load);
    return true;
}
