/* The boot menu's behaviour, apart from any screen or keyboard. */
#pragma once

#include "loader/settings/ini.h"

enum menu_event {
    MENU_SECOND, /* one has passed */
    MENU_UP,
    MENU_DOWN,
    MENU_FIRST,
    MENU_LAST,
    MENU_ENTER,
    MENU_OTHER_KEY,
    MENU_DIGIT_0, /* the other nine follow */
};

struct choice {
    size_t entry_count;
    size_t entry;
    uint32_t seconds_left; /* TIMEOUT_NEVER after any key */
    size_t typed;          /* the number so far, where more digits may follow */
    bool made;
};

/* With one entry, or a timeout of 0, the choice is made at once. */
struct choice choice_begin(const struct menu *menu);
void choice_advance(struct choice *choice, enum menu_event event);
