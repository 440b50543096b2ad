/* The way from a CD's volume descriptors, through its boot catalog, to its boot image. */
#pragma once

#include "loader/formats/load.h"

enum boot_media {
    MEDIA_NO_EMULATION,
    MEDIA_FLOPPY_1200K,
    MEDIA_FLOPPY_1440K,
    MEDIA_FLOPPY_2880K,
    MEDIA_HARD_DISK,
};

static inline uint64_t cd_offset(uint32_t cd_sector)
{
    return (uint64_t)cd_sector * CD_SECTOR_SIZE;
}

bool is_iso9660(struct load *load);

/* False only if the file says that it should be longer. */
bool is_volume_whole(struct load *load);

/* Takes the first bootable entry for a PC. */
bool el_torito_choose(struct load *load, struct cd_boot *boot);
