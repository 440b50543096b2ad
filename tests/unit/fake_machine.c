#include "fake_machine.h"

#include <stdlib.h>
#include <string.h>
#include <x86/registers.h>

#include "loader/formats/room.h"
#include "require.h"
#include "text/bytes.h"

#define MAX_FILES  16
#define MAX_BLOCKS 128
#define GARBAGE    0xa5

struct fake_machine machine;

static struct fake_file {
    const char *name;
    const uint8_t *bytes;
    size_t length;
    uint64_t size;
} files[MAX_FILES];

static struct {
    struct block block;
    uint64_t size;
} blocks[MAX_BLOCKS];

static size_t file_count, block_count;

static struct fake_file *find_file(const char *path)
{
    for (size_t i = 0; i < file_count; i++)
        if (!strcmp(files[i].name, path))
            return &files[i];
    return NULL;
}

static bool exists(const char *path)
{
    return find_file(path);
}

static bool open_file(struct source *file, const char *path, bool writable, struct problem *problem)
{
    struct fake_file *found = find_file(path);

    *file = (struct source){path, found ? found->size : 0, found};
    machine.open_files += found != NULL;
    machine.files_opened_for_writing += writable;
    return found || refuse(problem, "%s: no such file", path);
}

static void close_file(struct source *file)
{
    machine.open_files -= file->handle != NULL;
    file->handle = NULL;
}

static bool read_file(const struct source *file, uint64_t offset, void *to, size_t size,
                      struct problem *problem)
{
    const struct fake_file *found = file->handle;

    (void)problem;
    REQUIRE(found && offset <= found->size && size <= found->size - offset);
    memset(to, 0, size);
    if (offset < found->length)
        memcpy(to, found->bytes + offset,
               size < found->length - offset ? size : found->length - offset);
    return true;
}

static bool identify(const char *path, char identity[PATH_ROOM])
{
    const struct fake_file *found = find_file(path);

    return found &&
           format_text(identity, PATH_ROOM, "%llx", (unsigned long long)(uintptr_t)found->bytes);
}

static void announce(const struct load *load)
{
    size_t length = strlen(machine.announced);

    format_text(machine.announced + length, sizeof(machine.announced) - length, "%s: %s\n",
                load->file.name, load->summary);
}

static void show_unpacking(const struct source *file, uint64_t done)
{
    REQUIRE(done <= file->size);
}

static bool is_taken(uint64_t start, uint64_t end)
{
    for (size_t i = 0; i < block_count; i++)
        if (start < blocks[i].block.address + blocks[i].size && blocks[i].block.address < end)
            return true;
    return placement_within(&machine.launch, start, end);
}

/* The bytes are exactly as many as asked for, so that the sanitizer sees one too many. */
static struct block allocate_below(uint64_t size, uint64_t end)
{
    REQUIRE(size && block_count < MAX_BLOCKS);
    end = align_down(end < FAKE_MEMORY_END ? end : FAKE_MEMORY_END, PAGE_SIZE);
    for (; end >= FAKE_NVS_END + size; end -= PAGE_SIZE) {
        uint32_t address = align_down(end - size, PAGE_SIZE);

        if (is_taken(address, end))
            continue;

        uint8_t *bytes = malloc(size);
        REQUIRE(bytes);
        blocks[block_count].block = (struct block){memset(bytes, GARBAGE, size), address};
        blocks[block_count].size = size;
        return blocks[block_count++].block;
    }
    return (struct block){0};
}

static struct block allocate_to_keep(uint64_t size)
{
    struct block block = allocate_below(size, FOUR_GIB);

    machine.kept_bytes += block.bytes ? size : 0;
    return block;
}

static void release(void *bytes)
{
    for (size_t i = 0; i < block_count; i++) {
        if (blocks[i].block.bytes == bytes) {
            free(bytes);
            blocks[i] = blocks[--block_count];
            return;
        }
    }
    REQUIRE(!bytes);
}

/* A claim comes too late if a buffer is already there. */
static void claim(uint64_t start, uint64_t end)
{
    for (size_t i = 0; i < block_count; i++)
        REQUIRE(end <= blocks[i].block.address ||
                blocks[i].block.address + blocks[i].size <= start);
}

void fake_reset(void)
{
    while (block_count)
        free(blocks[--block_count].block.bytes);
    file_count = 0;
    memset(&machine, 0, sizeof(machine));
    settings_reset(&machine.settings);
}

void fake_add_file(const char *name, const void *bytes, size_t length, uint64_t size)
{
    REQUIRE(file_count < MAX_FILES);
    files[file_count++] = (struct fake_file){name, bytes, length, size};
}

static void check_placements(const struct launch *launch)
{
    REQUIRE(launch->placement_count <= MAX_PLACEMENTS);
    for (const struct placement *it = launch->placements;
         it < launch->placements + launch->placement_count; it++) {
        uint64_t end = (uint64_t)it->address + it->size;

        REQUIRE(it->source_size <= it->size && (it->source || !it->source_size));
        REQUIRE(it->address >= BDA_END && end <= FOUR_GIB);
        REQUIRE(it->address >= EXTENDED_MEMORY || end <= FAKE_CONVENTIONAL_END);
        REQUIRE(!it->size || placement_within(launch, it->address, end) == it);
    }
}

static void check_drive(const struct drive *drive)
{
    REQUIRE(drive->sectors);
    REQUIRE(drive->kind == DRIVE_CDROM ||
            (drive->cylinders >= 1 && drive->cylinders <= 1024 && drive->heads >= 1 &&
             drive->heads <= 255 && drive->sectors_per_track >= 1 &&
             drive->sectors_per_track <= 63));
    REQUIRE((uint64_t)drive->cylinders * drive->heads * drive->sectors_per_track <= drive->sectors);
    if (drive->backing == BACKING_FIRMWARE)
        return;

    const uint8_t *first = fake_memory(drive->address);
    uint64_t last = drive->sectors * drive->sector_size - 1;
    REQUIRE(first && fake_memory(drive->address + last) == first + last);
}

static void check_files(void)
{
    const struct settings *settings = &machine.settings;
    unsigned needed = machine.launch.origins[0].file != NULL, writable = settings->writable;

    for (size_t i = 0; i < settings->drive_count; i++) {
        needed += machine.launch.origins[PAYLOAD_SLOTS + i].file != NULL;
        writable += settings->drives[i].writable;
    }
    REQUIRE(machine.open_files == needed && machine.files_opened_for_writing <= writable);
}

bool fake_load_named(const char *name)
{
    /* Each is one run of bytes, with its length less 1 in front. */
    static const struct packed dos = {14, {"\15the DOS image"}}, tour = {9, {"\10the tour"}};
    static const struct platform platform = {
        .dos = &dos,
        .tour = &tour,
        .exists = exists,
        .open = open_file,
        .close = close_file,
        .read = read_file,
        .fill = read_file,
        .identify = identify,
        .announce = announce,
        .show_unpacking = show_unpacking,
        .allocate_kept = allocate_to_keep,
        .allocate_scratch = allocate_below,
        .release = release,
        .claim_range = claim,
    };
    static struct memory_range ranges[] = {
        {EXTENDED_MEMORY, FAKE_NVS_START, MEMORY_FREE},
        {FAKE_NVS_START, FAKE_NVS_END, MEMORY_ACPI_NVS},
        {FAKE_NVS_END, 21 * MIB, MEMORY_BOOT_SERVICES},
        {21 * MIB, FAKE_MEMORY_END, MEMORY_FREE},
    };
    static const struct memory_map map = {ranges, COUNT_OF(ranges), COUNT_OF(ranges)};

    machine.settings.payload_source = *name ? PAYLOAD_FILE : PAYLOAD_TOUR;
    machine.settings.payload = name;
    machine.load = (struct load){
        &platform,       &machine.settings,          &map, FAKE_CONVENTIONAL_END, &machine.display,
        &machine.launch, .problem = &machine.problem};

    bool loaded = formats_load(&machine.load);
    check_files();
    if (!loaded) {
        REQUIRE(strstr(machine.problem.text, ": ") && !strchr(machine.problem.text, '\n'));
        return false;
    }
    check_placements(&machine.launch);
    for (size_t slot = 0; slot < DRIVE_SLOTS; slot++)
        if (machine.launch.drives[slot].kind != DRIVE_ABSENT)
            check_drive(&machine.launch.drives[slot]);
    return true;
}

bool fake_load(const char *name, const void *bytes, size_t size)
{
    fake_add_file(name, bytes, size, size);
    return fake_load_named(name);
}

const void *fake_memory(uint32_t address)
{
    const struct placement *placement = placement_within(&machine.launch, address, address + 1ULL);

    if (placement && address - placement->address < placement->source_size)
        return (const uint8_t *)placement->source + (address - placement->address);
    for (size_t i = 0; i < block_count; i++)
        if (address - blocks[i].block.address < blocks[i].size &&
            address >= blocks[i].block.address)
            return blocks[i].block.bytes + (address - blocks[i].block.address);
    return NULL;
}
