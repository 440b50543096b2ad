/* Files on the volume that the loader came from. Paths are UTF-8, relative to its folder. */
#pragma once

#include "loader/settings/path.h"
#include "text/problem.h"
#include "uefi/firmware.h"

enum file_access {
    FILE_READ,
    FILE_UPDATE,  /* read and write a file that exists */
    FILE_REPLACE, /* write a file that starts empty, whether it existed or not */
};

struct file {
    EFI_FILE_HANDLE handle;
    const char *name; /* the caller's path, for messages */
    uint64_t size;    /* when it was opened */
};

/* True also of a file that is there but cannot be opened, so that file_open() can say why. */
bool file_exists(const char *path);

/* The path from the root as the volume spells it: FAT has short names too, and ignores case. */
bool file_identify(const char *path, char identity[PATH_ROOM]);

bool file_open(struct file *file, const char *path, enum file_access access,
               struct problem *problem);

/* Both move every byte or fail. A write has left the firmware when it returns. */
bool file_read(const struct file *file, uint64_t offset, void *to, size_t size,
               struct problem *problem);
bool file_write(const struct file *file, uint64_t offset, const void *from, size_t size,
                struct problem *problem);

void file_close(struct file *file);
