#include "loader/log.h"

#include "loader/firmware/allocate.h"
#include "loader/formats/writers.h"
#include "loader/keep/caches.h"
#include "loader/loading/files.h"
#include "resident/notices.h"
#include "text/bytes.h"

#define RANGE_LINE_ROOM 80

static size_t write_text(char *text, size_t room, const struct memory_map *map)
{
    size_t length = format_text(text, room, "%s", notices_log());

    for (const struct memory_range *range = map->ranges; range < map->ranges + map->count; range++)
        length += format_text(text + length, room - length, "memory %012llXh-%012llXh %s\n",
                              (unsigned long long)range->start, (unsigned long long)range->end - 1,
                              memory_use_name(range->use));
    return length;
}

static bool write_log(const char *text, size_t length, struct problem *problem)
{
    struct file file;

    if (!file_open(&file, LOG_FILE_NAME, FILE_REPLACE, problem))
        return false;

    bool written = file_write(&file, 0, text, length, problem);
    file_close(&file);
    /* It is wanted most after a hang, and so after a power cut. */
    cache_find(loaded_image->DeviceHandle, &(struct cache){0});
    return written;
}

void log_save(const struct memory_map *map)
{
    struct problem problem = {"out of memory"};
    size_t room = strlen(notices_log()) + map->count * RANGE_LINE_ROOM + 1;
    char *text = allocate_scratch(room);

    if (!text || !write_log(text, write_text(text, room, map), &problem))
        announce("no log: %s", problem.text);
    release(text);
}
