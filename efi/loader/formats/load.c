#include "loader/formats/load.h"

#include <hw/memory_map.h>

#include "text/bytes.h"

void add_to_summary(struct load *load, const char *format, ...)
{
    size_t length = strlen(load->summary);
    va_list arguments;

    va_start(arguments, format);
    format_list(load->summary + length, sizeof(load->summary) - length, format, arguments);
    va_end(arguments);
}

bool payload_holds(struct load *load, uint64_t offset, uint64_t size, const char *what)
{
    if (offset > load->file.size || size > load->file.size - offset)
        return refuse_payload(
            load, "cut short: it has %llu bytes, but %s needs %llu; copy it again",
            (unsigned long long)load->file.size, what, (unsigned long long)(offset + size));
    return true;
}

bool payload_read(struct load *load, uint64_t offset, void *to, size_t size, const char *what)
{
    if (!payload_holds(load, offset, size, what))
        return false;
    if (!load->unpacked.bytes)
        return load->platform->read(&load->file, offset, to, size, load->problem);
    memcpy(to, load->unpacked.bytes + offset, size);
    return true;
}

bool forgive_shortness(struct load *load, const char *kind)
{
    if (is_payload(load))
        return refuse(load->problem, "%s, or set kind = %s to boot it as it is",
                      load->problem->text, kind);
    add_to_summary(load, ", cut short");
    return true;
}

void load_set_extension(struct load *load, const char *name, size_t length)
{
    size_t kept = lesser(length, sizeof(load->extension) - 1);

    memcpy(load->extension, name + length - kept, kept);
    load->extension[kept] = '\0';
}

bool load_read_head(struct load *load)
{
    if (!load->file.size)
        return refuse_payload(load, "the file is empty; build it or copy it again");
    memset(load->head, 0, HEAD_SIZE);
    return payload_read(load, 0, load->head, lesser(load->file.size, HEAD_SIZE), "its start");
}

bool load_open(struct load *load)
{
    load_set_extension(load, load->named.name, strlen(load->named.name));
    return load->platform->open(&load->file, load->named.name, false, load->problem) &&
           load_read_head(load);
}

void load_close(struct load *load)
{
    if (!load->launch->origins[load->slot].file)
        load->platform->close(&load->file);
}

bool open_companion(struct load *load, struct source *file, const char *path)
{
    if (!load->platform->open(file, path, false, load->problem))
        return false;
    if (file->size < FOUR_GIB)
        return true;
    load->platform->close(file);
    return refuse(load->problem, "%s: it does not fit in the memory below 4 GiB", path);
}

static void *allocate_for(struct load *load, const char *name, size_t size)
{
    void *bytes = load->platform->allocate_scratch(size, FOUR_GIB).bytes;

    if (!bytes)
        problem_describe(load->problem, "%s: no free %llu KiB in one piece below 4 GiB to load it",
                         name, (unsigned long long)align_up(size, KIB) / KIB);
    return bytes;
}

struct placement *place(struct load *load, const char *name, uint32_t address, uint32_t size)
{
    struct placement *placement = &load->launch->placements[load->launch->placement_count++];

    *placement = (struct placement){.name = name, .address = address, .size = size};
    load->platform->claim_range(address, (uint64_t)address + size);
    return placement;
}

bool place_from_file(struct load *load, struct placement *placement, const struct source *file,
                     uint64_t offset, uint32_t size)
{
    if (!size)
        return true;

    void *bytes = allocate_for(load, file->name, size);
    placement->source = bytes;
    placement->source_size = size;
    if (bytes && load->unpacked.bytes)
        return payload_read(load, offset, bytes, size, placement->name);
    return bytes && load->platform->fill(file, offset, bytes, size, load->problem);
}

void *place_from_memory(struct load *load, struct placement *placement)
{
    void *bytes = allocate_for(load, load->file.name, placement->size);

    placement->source = bytes;
    placement->source_size = placement->size;
    return bytes ? memset(bytes, 0, placement->size) : NULL;
}
