#include "loader/loading/payload.h"

#include "embedded.h"
#include "loader/firmware/allocate.h"
#include "loader/firmware/console.h"
#include "loader/formats/formats.h"
#include "loader/keep/disks.h"
#include "loader/loading/progress.h"

static struct file file_of(const struct source *source)
{
    return (struct file){source->handle, source->name, source->size};
}

static bool open_source(struct source *source, const char *path, bool writable,
                        struct problem *problem)
{
    struct file file;
    bool opened = file_open(&file, path, writable ? FILE_UPDATE : FILE_READ, problem);

    *source = (struct source){file.name, file.size, file.handle};
    return opened;
}

static void close_source(struct source *source)
{
    struct file file = file_of(source);

    file_close(&file);
    source->handle = NULL;
}

static bool read_source(const struct source *source, uint64_t offset, void *to, size_t size,
                        struct problem *problem)
{
    struct file file = file_of(source);

    return file_read(&file, offset, to, size, problem);
}

static bool fill_from_source(const struct source *source, uint64_t offset, void *to, size_t size,
                             struct problem *problem)
{
    struct file file = file_of(source);

    return read_with_progress(&file, offset, to, size, problem);
}

static void show_source_unpacking(const struct source *source, uint64_t done)
{
    struct file file = file_of(source);

    show_unpacking(&file, done);
}

static void announce_load(const struct load *load)
{
    announce("%s: %s", load->file.name, load->summary);
}

static struct block kept_block(uint64_t size)
{
    void *bytes = allocate_kept(size);

    return (struct block){bytes, address_of(bytes)};
}

static struct block scratch_block(uint64_t size, uint64_t end)
{
    void *bytes = allocate_scratch_below(size, end);

    return (struct block){bytes, address_of(bytes)};
}

static const struct platform firmware = {
    .dos = &dos_image,
    .tour = &tour_image,
    .exists = file_exists,
    .open = open_source,
    .close = close_source,
    .read = read_source,
    .fill = fill_from_source,
    .identify = file_identify,
    .add_disks = disks_add,
    .announce = announce_load,
    .show_unpacking = show_source_unpacking,
    .allocate_kept = kept_block,
    .allocate_scratch = scratch_block,
    .release = release,
    .claim_range = claim_range,
};

bool payload_is_linux(const struct settings *settings)
{
    struct problem for_the_load_to_find;
    struct load load = {&firmware, settings, .problem = &for_the_load_to_find};

    return formats_kind(&load) == KIND_LINUX;
}

bool payload_load(const struct settings *settings, const struct memory_map *map,
                  uint32_t conventional_end, const struct display *display, struct launch *launch,
                  struct problem *problem)
{
    struct load load = {&firmware, settings,          map, conventional_end, display,
                        launch,    .problem = problem};

    progress_begin();
    bool loaded = formats_load(&load);
    progress_end();
    launch->boots_image =
        !launch->origins->disk && load.kind >= KIND_FLOPPY && load.kind <= KIND_CDROM;
    return loaded;
}
