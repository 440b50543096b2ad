/* The files that go with a Multiboot kernel. */
#pragma once

#include "loader/formats/load.h"

struct module_list {
    /* Each is a file's name and then its arguments. `initrd` comes first. */
    const char *lines[1 + MAX_MODULES];
    size_t count;
    const struct placement *placements;
};

/* Puts them on page boundaries, after the placements so far if there is room, as GRUB does. */
bool multiboot_load_modules(struct load *load, struct module_list *modules);
