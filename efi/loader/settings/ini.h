/* downshift.ini as a whole: the menu and its entries. */
#pragma once

#include "loader/settings/settings.h"

#define MAX_ENTRIES     100
#define DEFAULT_TIMEOUT 10
#define MAX_TIMEOUT     3600
#define TIMEOUT_NEVER   UINT32_MAX

struct menu {
    struct settings common; /* the keys above the first section, which every entry starts from */
    struct settings entries[MAX_ENTRIES];
    size_t entry_count; /* without sections there is one entry, with no title */
    size_t default_entry;
    uint32_t timeout; /* seconds */
};

/* Takes what settings_decode() gave. The text is cut up in place, and the menu points into it. */
bool ini_parse(const char *name, char *text, struct menu *menu, struct problem *problem);
