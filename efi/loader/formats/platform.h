/* What the formats need from their surroundings: the firmware, or the host that checks a stick. */
#pragma once

#include <stdint.h>

#include "loader/settings/path.h"
#include "text/packed.h"
#include "text/problem.h"

struct source {
    const char *name; /* for messages */
    uint64_t size;
    void *handle; /* NULL when closed */
};

/* Whole pages, not cleared. `bytes` is NULL if there was no room. */
struct block {
    uint8_t *bytes;
    uint32_t address; /* where the payload finds them */
};

struct load;

struct platform {
    const struct packed *dos, *tour;

    bool (*exists)(const char *path);
    bool (*open)(struct source *file, const char *path, bool writable, struct problem *problem);
    void (*close)(struct source *file);
    bool (*read)(const struct source *file, uint64_t offset, void *to, size_t size,
                 struct problem *problem);
    /* A read of bytes that only the payload will look at. It may be long; a check may skip it. */
    bool (*fill)(const struct source *file, uint64_t offset, void *to, size_t size,
                 struct problem *problem);

    /* Gives a text that is the same for every path to one file. False if there is no such file. */
    bool (*identify)(const char *path, char identity[PATH_ROOM]);

    /* Fills the load's slot from each real disk that it names, and calls drive_add() for each. */
    bool (*add_disks)(struct load *load);

    /* These are for people: a load's name and summary, and how far the unpacking of a file is. */
    void (*announce)(const struct load *load);
    void (*show_unpacking)(const struct source *file, uint64_t done);

    /* As in firmware/allocate.h. */
    struct block (*allocate_kept)(uint64_t size);
    struct block (*allocate_scratch)(uint64_t size, uint64_t end);
    void (*release)(void *bytes);
    void (*claim_range)(uint64_t start, uint64_t end);
};
