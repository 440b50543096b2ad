#include "machine.h"

#include <hw/memory_map.h>
#include <sys/mman.h>

#include "files.h"
#include "formats/formats.h"

#define MEMORY_END       (3584ULL * MIB)
#define FREE_WITH_ROM    (639 * KIB)
#define FREE_WITHOUT_ROM (616 * KIB)

static uint64_t free_end;

/* The pages cost nothing until they are touched. */
static struct block allocate_below(uint64_t size, uint64_t end)
{
    if (end > free_end)
        end = free_end;
    if (end < EXTENDED_MEMORY || size > end - EXTENDED_MEMORY)
        return (struct block){0};

    void *bytes = mmap(NULL, size, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (end == free_end)
        free_end -= size;
    return (struct block){bytes == MAP_FAILED ? NULL : bytes, end - size};
}

static struct block allocate_anywhere(uint64_t size)
{
    return allocate_below(size, free_end);
}

static void claim_nothing(uint64_t start, uint64_t end)
{
    (void)start, (void)end;
}

static bool skip_bulk(const struct source *file, uint64_t offset, void *to, size_t size,
                      struct problem *problem)
{
    (void)file, (void)offset, (void)to, (void)size, (void)problem;
    return true;
}

bool machine_load(const struct settings *settings, struct load *load, struct launch *launch,
                  struct problem *problem)
{
    static const struct platform host = {
        .exists = host_exists,
        .open = host_open,
        .close = host_close,
        .read = host_read,
        .fill = skip_bulk,
        .allocate_kept = allocate_anywhere,
        .allocate_scratch = allocate_below,
        .claim_range = claim_nothing,
    };
    static struct memory_range memory = {EXTENDED_MEMORY, MEMORY_END, MEMORY_FREE};
    static const struct memory_map map = {&memory, 1, 1};
    static const struct display display = {.kind = DISPLAY_NONE};
    uint32_t low_end = settings->rom == ROM_NO ? FREE_WITHOUT_ROM : FREE_WITH_ROM;

    free_end = MEMORY_END;
    *load = (struct load){&host, settings, &map, low_end, &display, launch, .problem = problem};

    bool loaded = formats_load(load);
    host_close(&load->file);
    return loaded;
}
