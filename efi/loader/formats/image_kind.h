/*
 * Whether a raw image is a floppy or a hard disk. A writable one is filled out with zeros to its
 * drive's size, and must be of the same kind at the next boot.
 */
#pragma once

#include "loader/formats/boot_sector.h"
#include "loader/formats/load.h"

/*
 * A filled-out floppy that would pass for a hard disk gets this many zeros more. No disk has such a
 * size.
 */
#define FLOPPY_MARK_SIZE 1

static inline const struct boot_sector *first_sector(const struct load *load)
{
    return (const struct boot_sector *)load->head;
}

/* The kind of a file with a boot signature, once zeros have brought it to this size. */
enum payload_kind image_kind(struct load *load, uint64_t size);

/* The kind of an image that need not boot, and may be blank. KIND_AUTO if it can be none. */
enum payload_kind drive_image_kind(struct load *load);

/* Whether it has a boot signature and the very size of a floppy. */
bool is_whole_floppy(const struct load *load);

bool is_named_as_disk(const struct load *load);
bool has_floppy_mark(const struct load *load, uint64_t size);

/* Whether a partition starts with a boot record of its own. */
bool holds_a_volume(struct load *load);
