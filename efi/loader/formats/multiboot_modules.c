#include "loader/formats/multiboot_modules.h"

#include <hw/memory_map.h>
#include <x86/registers.h>

#include "loader/formats/elf.h"
#include "loader/formats/room.h"
#include "loader/settings/path.h"
#include "loader/settings/words.h"
#include "text/bytes.h"

_Static_assert(MAX_SEGMENTS + (1 + MAX_MODULES) + 1 <= MAX_PLACEMENTS,
               "kernel, modules, information");

/* Cuts off the last word and the blanks before it. False if only one word is left. */
static bool drop_last_word(char *text)
{
    size_t length = strlen(text);

    while (length && !is_blank(text[length - 1]))
        length--;
    while (length && is_blank(text[length - 1]))
        length--;
    if (length)
        text[length] = '\0';
    return length;
}

/* A name may hold spaces, so unless it is in quotes it is the longest run of words that exists. */
static bool open_module(struct load *load, const char *line, struct source *file,
                        char name[PATH_ROOM])
{
    bool quoted = *line == '"';

    format_text(name, PATH_ROOM, "%s", line + quoted);
    for (char *next = name; quoted && *next; next++)
        if (*next == '"')
            *next = '\0';
    while (!quoted && !load->platform->exists(name) && drop_last_word(name))
        continue;
    return open_companion(load, file, name);
}

static bool place_module(struct load *load, const char *line, uint64_t *next)
{
    char name[PATH_ROOM];
    struct source file;

    if (!open_module(load, line, &file, name))
        return false;
    load->platform->close(&file);

    uint32_t address = find_high_room(load, *next, file.size, PAGE_SIZE);
    if (!address)
        address = find_high_room(load, EXTENDED_MEMORY, file.size, PAGE_SIZE);
    if (!address)
        return refuse(load->problem, "%s: its %llu KiB do not fit in the free memory below 4 GiB",
                      name, (unsigned long long)file.size / KIB);
    place(load, line, address, file.size);
    *next = address + file.size;
    return true;
}

static bool read_module(struct load *load, const char *line, struct placement *placement)
{
    char name[PATH_ROOM];
    struct source file;

    if (!open_module(load, line, &file, name))
        return false;

    bool read = place_from_file(load, placement, &file, 0, placement->size);
    load->platform->close(&file);
    return read;
}

bool multiboot_load_modules(struct load *load, struct module_list *modules)
{
    const struct settings *settings = load->settings;
    struct placement *first = &load->launch->placements[load->launch->placement_count];
    uint64_t next = EXTENDED_MEMORY;

    *modules = (struct module_list){.placements = first};
    if (*settings->initrd)
        modules->lines[modules->count++] = settings->initrd;
    for (size_t i = 0; i < settings->module_count; i++)
        modules->lines[modules->count++] = settings->modules[i];
    for (const struct placement *kernel = load->launch->placements; kernel < first; kernel++)
        if (kernel->address + kernel->size > next)
            next = kernel->address + kernel->size;

    /* Every target is claimed before the first buffer is allocated. */
    for (size_t i = 0; i < modules->count; i++)
        if (!place_module(load, modules->lines[i], &next))
            return false;
    for (size_t i = 0; i < modules->count; i++)
        if (!read_module(load, modules->lines[i], first + i))
            return false;
    return true;
}
