/* A payload that is read, checked and ready to start: data only, whatever its format. */
#pragma once

#include <contract/handoff.h>

#include "memory/placement.h"
#include "plan/display.h"

#define MAX_PLACEMENTS 64

/* Where a drive's sectors come from. */
struct origin {
    const char *name;
    void *file;                    /* open, unless the drive is BACKING_RAM */
    void *disk;                    /* or the firmware's handle of a real disk */
    uint64_t offset;               /* of the drive's first sector, in bytes */
    uint64_t stored_size;          /* in bytes. A drive may outrun it, and reads zeros there */
    uint64_t full_size;            /* what a writable file is filled out to */
    struct controller *controller; /* by which the firmware reaches it, if it is on PCI */
    bool is_unwatched;             /* a device that is not, so that no takeover would be seen */
    bool writable;
    bool is_named_by_place; /* so one more stick in the machine would make it another disk */
    bool holds_loader;      /* the real disk does, and so every file */
};

struct launch {
    struct placement placements[MAX_PLACEMENTS];
    size_t placement_count;
    struct drive drives[DRIVE_SLOTS];
    struct origin origins[DRIVE_SLOTS];
    struct cd_boot cd_boot;
    struct start start;
    bool boots_image; /* of a whole floppy, disk or CD */

    /* The tour and kernels take the whole machine, so the firmware has nothing to stay for. */
    bool takes_machine;
    bool takes_whole_map; /* it has room for any number of E820h entries, and reaches all addresses
                           */

    /* Optional. Runs after the exit and before the placements, when the memory map is final. */
    void (*complete)(struct launch *launch, const struct handoff *handoff);
    /* Optional. Likewise, where no text can be shown: it will draw on the framebuffer itself. */
    void (*take_framebuffer)(struct launch *launch, const struct handoff *handoff,
                             const struct display_plan *display);
    void *format_state;
};

/* A placement so far that shares a byte with the range, or NULL. */
const struct placement *placement_within(const struct launch *launch, uint64_t start, uint64_t end);
