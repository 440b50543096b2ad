#include "loader/formats/drive_list.h"

#include "loader/formats/cdrom.h"
#include "loader/formats/compressed/unpack.h"
#include "loader/formats/foreign.h"
#include "loader/formats/image.h"
#include "loader/formats/image_kind.h"
#include "loader/formats/writers.h"

void drive_settle_writes(struct load *load)
{
    struct drive *drive = &load->launch->drives[load->slot];
    const struct origin *origin = &load->launch->origins[load->slot];

    /* What a user saves on a drive must not seem saved. But boot code expects to write its own. */
    if (!origin->writable && !is_payload(load))
        drive->read_only = true;
    if (origin->writable)
        add_to_summary(load, "; writes go to the %s", origin->disk ? "disk" : "file");
    else
        add_to_summary(load,
                       drive->read_only ? "; read-only" : "; writes go to RAM and will be lost");
}

bool drive_add(struct load *load)
{
    struct drive *drive = &load->launch->drives[load->slot];

    for (const struct drive *earlier = load->launch->drives; earlier < drive; earlier++)
        drive->number += earlier->kind == drive->kind;
    if (drive->kind == DRIVE_FLOPPY && drive->number == DRIVE_FIRST_FLOPPY + MAX_FLOPPIES)
        return refuse_payload(load, "a PC has no more than %d floppies", MAX_FLOPPIES);
    if (!is_payload(load))
        add_to_summary(load, "; drive %02Xh", drive->number);
    load->platform->announce(load);
    if (!is_payload(load)) {
        *load->summary = '\0';
        load->slot++;
    }
    return true;
}

static bool load_image(struct load *load)
{
    if (!load_open(load) || !unpack_if_compressed(load) || !check_not_wrapped(load))
        return false;
    switch (load->kind = drive_image_kind(load)) {
    case KIND_AUTO:
        return refuse_payload(load, "not a disk image; to reach files on the stick, use "
                                    "drive = disk:self");
    case KIND_CDROM:
        return data_cdrom_load(load);
    case KIND_DISK:
        return disk_load(load);
    default:
        return floppy_load(load);
    }
}

static bool add_image(struct load *load)
{
    bool loaded = load_image(load);

    load_close(load);
    return loaded && drive_add(load);
}

bool drives_load(const struct load *payload)
{
    const struct settings *settings = payload->settings;
    struct load load = {payload->platform, settings, .launch = payload->launch,
                        .problem = payload->problem, .slot = PAYLOAD_SLOTS};

    for (size_t i = 0; i < settings->drive_count; i++) {
        load.named = settings->drives[i];
        load.file = (struct source){.name = load.named.name};
        load.unpacked = (struct block){0};
        if (!check_free_slot(&load) ||
            !(load.named.source == PAYLOAD_FILE ? add_image : load.platform->add_disks)(&load))
            return false;
    }
    return check_writers(payload);
}

bool check_free_slot(struct load *load)
{
    return load->slot < DRIVE_SLOTS || refuse_payload(load, "more than %d drives", MAX_DRIVES);
}
