/* What a controller has behind it: a drive's shape, and a way to its sectors. */
#pragma once

#include <contract/drive.h>
#include <stdbool.h>

struct disk_image {
    struct drive drive;
    unsigned slot;
    /* The caller stays within the drive. A write that returns DISK_OK is as safe as it gets. */
    enum disk_status (*transfer)(const struct disk_image *image, uint64_t sector, unsigned count,
                                 void *buffer, bool is_write);
    /* For good, as when the payload has taken over the real disk's controller. */
    bool (*is_gone)(const struct disk_image *image);
};

static inline bool image_holds(const struct disk_image *image, uint64_t sector, uint64_t count)
{
    return sector <= image->drive.sectors && count <= image->drive.sectors - sector;
}

/* A controller's interrupt output. `set` is told of changes only. */
struct irq_output {
    void (*set)(unsigned irq, bool level);
    unsigned irq;
    bool level;
};

static inline void irq_output_set(struct irq_output *output, bool level)
{
    if (level != output->level)
        output->set(output->irq, output->level = level);
}
