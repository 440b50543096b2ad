#include "loader/keep/media.h"

#include <hw/memory_map.h>

#include "loader/firmware/allocate.h"
#include "loader/firmware/console.h"
#include "loader/firmware/device_path.h"
#include "loader/keep/caches.h"
#include "loader/loading/files.h"
#include "resident/disks/drives.h"
#include "resident/owners/kinds.h"
#include "text/bytes.h"

/* Unsaved writes get at most this share of the free memory, and at most this many slots. */
#define CHANGES_MEMORY_SHARE 4
#define MOST_CHANGE_SLOTS    (1U << 18)

static uint64_t free_below_4_gib(const struct memory_map *map)
{
    uint64_t total = 0;

    for (const struct memory_range *range = map->ranges; range < map->ranges + map->count; range++)
        if (range->use == MEMORY_FREE && range->start < FOUR_GIB)
            total += lesser(range->end, FOUR_GIB) - range->start;
    return total;
}

static bool reserve_changes(struct changes *changes, uint64_t sectors, const struct memory_map *map)
{
    uint64_t affordable = free_below_4_gib(map) / CHANGES_MEMORY_SHARE / CHANGES_BYTES_PER_SLOT;

    for (uint32_t slots = MOST_CHANGE_SLOTS; slots >= BOUNCE_SIZE / SECTOR_SIZE; slots /= 2) {
        bool half_would_do = changes_capacity(&(struct changes){.slots = slots / 2}) >= sectors;
        bool is_smallest = slots == BOUNCE_SIZE / SECTOR_SIZE;

        if (!is_smallest && (slots > affordable || half_would_do))
            continue;

        void *memory = allocate_kept((uint64_t)slots * CHANGES_BYTES_PER_SLOT);
        if (memory) {
            changes_init(changes, memory, slots);
            detail("room for unsaved writes: %u KiB",
                   changes_capacity(changes) * SECTOR_SIZE / KIB);
            return true;
        }
    }
    return false;
}

/* Growing a file changes the FAT, and a power cut then would damage it. So grow it beforehand. */
static bool fill_out(struct medium *medium, const struct drive *drive, const struct origin *origin,
                     struct problem *problem)
{
    struct file file = {medium->file, origin->name, medium->stored_size};
    uint64_t size = origin->full_size;
    const char *zeros = (const char *)(uintptr_t)drive->address + file.size;

    if (!medium->writable || file.size >= size)
        return true;
    /* An image too big for RAM lacks no more than the end of its last sector. */
    if (drive->backing == BACKING_FIRMWARE) {
        zeros = memset(medium->buffer, 0, BOUNCE_SIZE);
        size = lesser(size, file.size + BOUNCE_SIZE);
    }
    medium->stored_size = size;
    return file_write(&file, file.size, zeros, size - file.size, problem);
}

static unsigned sata_port_of(EFI_HANDLE handle)
{
    const SATA_DEVICE_PATH *node =
        (const void *)device_path_find(device_path_of(handle), MESSAGING_DEVICE_PATH, MSG_SATA_DP);

    return node ? node->HBAPortNumber : UINT16_MAX;
}

static void find_cache(struct medium *medium, const struct origin *origin)
{
    if (!medium->writable || cache_find(medium->presence.handle, &medium->cache) ||
        (medium->controller && medium->controller->kind->driver_flushes))
        return;
    announce("%s: the disk takes no flush command, so a power cut may lose the last writes",
             origin->name);
    /* Its refusal must not pass for the next transfer's error. */
    presence_doubt(&medium->presence);
}

bool media_prepare(const struct launch *launch, const struct memory_map *map,
                   struct problem *problem)
{
    for (unsigned slot = 0; slot < DRIVE_SLOTS; slot++) {
        const struct drive *drive = &launch->drives[slot];
        const struct origin *origin = &launch->origins[slot];
        struct medium *medium = &drives.media[slot];

        if (drive->backing == BACKING_RAM)
            continue;
        *medium = (struct medium){
            .file = origin->file,
            .offset = origin->offset,
            .stored_size = origin->stored_size,
            .sectors = drive->sectors,
            .sector_size = drive->sector_size,
            .writable = origin->writable,
            .controller = origin->controller,
            .buffer = allocate_kept(BOUNCE_SIZE + PRESENCE_BUFFER_SIZE),
        };

        if (!drives.bounce)
            drives.bounce = allocate_kept(BOUNCE_SIZE);
        if (!drives.bounce || !medium->buffer ||
            (!medium->writable && !drive->read_only &&
             !reserve_changes(&medium->changes, drive->sectors, map)))
            return refuse(problem, "no memory left below 4 GiB for disk buffers");
        if (!presence_watch(&medium->presence, origin->disk, medium->buffer + BOUNCE_SIZE))
            return refuse(problem, "%s: its disk does not answer", origin->name);
        medium->sata_port = sata_port_of(medium->presence.handle);
        if (!fill_out(medium, drive, origin, problem))
            return false;
        find_cache(medium, origin);
    }
    return true;
}
