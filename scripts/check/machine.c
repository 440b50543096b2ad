#include "machine.h"

#include <hw/memory_map.h>
#include <sys/mman.h>

#include "files.h"
#include "loader/formats/drive_list.h"
#include "loader/formats/formats.h"
#include "loader/settings/words.h"

#define MEMORY_END       (3584ULL * MIB)
#define FREE_WITH_ROM    (639 * KIB)
#define FREE_WITHOUT_ROM (616 * KIB)

char drive_summaries[DRIVE_SLOTS][SUMMARY_SIZE];

static uint64_t free_end;
static struct latest {
    void *bytes;
    uint64_t size;
} latest;

/* The pages cost nothing until they are touched. */
static struct block allocate_below(uint64_t size, uint64_t end)
{
    if (end > free_end)
        end = free_end;
    if (end < EXTENDED_MEMORY || size > end - EXTENDED_MEMORY)
        return (struct block){0};

    void *bytes = mmap(NULL, size, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (end == free_end) {
        free_end -= size;
        latest = (struct latest){bytes, size};
    }
    return (struct block){bytes == MAP_FAILED ? NULL : bytes, end - size};
}

static struct block allocate_anywhere(uint64_t size)
{
    return allocate_below(size, free_end);
}

/* Only the latest block matters: it may be a wrong guess at an image's size. */
static void release_latest(void *bytes)
{
    if (bytes && bytes == latest.bytes) {
        munmap(bytes, latest.size);
        free_end += latest.size;
        latest.bytes = NULL;
    }
}

static bool names_one_disk(const struct settings *settings)
{
    size_t count = settings->payload_source >= PAYLOAD_DISK_SELF;

    for (size_t i = 0; i < settings->drive_count; i++)
        count += settings->drives[i].source >= PAYLOAD_DISK_SELF;
    return count == 1;
}

/* Only the loader will know the real disks. Here, those with different names are different. */
static void *unseen_disk(const struct load *load)
{
    static char numbered[UINT8_MAX + 1], with_id[DRIVE_SLOTS], self, all;
    const struct drive_setting *named = &load->named;

    if (named->source == PAYLOAD_DISK_NUMBER)
        return &numbered[named->disk_number];
    if (named->source != PAYLOAD_DISK_ID)
        return named->source == PAYLOAD_DISK_ALL ? &all : &self;
    for (const struct origin *each = load->launch->origins;
         each < load->launch->origins + load->slot; each++)
        if (each->disk && same_word(each->name, named->name))
            return each->disk;
    return &with_id[load->slot];
}

static bool add_unseen_disk(struct load *load)
{
    const struct drive_setting *named = &load->named;

    load->launch->origins[load->slot] = (struct origin){
        .name = named->name,
        .disk = unseen_disk(load),
        .writable = named->writable,
        .holds_loader = named->source == PAYLOAD_DISK_SELF ||
                        (named->source == PAYLOAD_DISK_ALL && names_one_disk(load->settings)),
    };
    load->launch->drives[load->slot] =
        (struct drive){.kind = DRIVE_DISK, .number = DRIVE_FIRST_DISK};
    return drive_add(load);
}

static void keep_summary(const struct load *load)
{
    snprintf(drive_summaries[load->slot], SUMMARY_SIZE, "%s",
             load->named.source == PAYLOAD_FILE ? load->summary : "");
}

static void show_nothing(const struct source *file, uint64_t done)
{
    (void)file, (void)done;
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
        .identify = host_identify,
        .add_disks = add_unseen_disk,
        .announce = keep_summary,
        .show_unpacking = show_nothing,
        .allocate_kept = allocate_anywhere,
        .allocate_scratch = allocate_below,
        .release = release_latest,
        .claim_range = claim_nothing,
    };
    static struct memory_range memory = {EXTENDED_MEMORY, MEMORY_END, MEMORY_FREE};
    static const struct memory_map map = {&memory, 1, 1};
    static const struct display display = {.kind = DISPLAY_NONE};
    uint32_t low_end = settings->rom == ROM_NO ? FREE_WITHOUT_ROM : FREE_WITH_ROM;

    free_end = MEMORY_END;
    latest.bytes = NULL;
    *load = (struct load){&host, settings, &map, low_end, &display, launch, .problem = problem};

    bool loaded = formats_load(load);
    host_close(&load->file);
    return loaded;
}
