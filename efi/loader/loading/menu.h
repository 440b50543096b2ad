/* The boot menu, on the firmware's console. */
#pragma once

#include "loader/settings/ini.h"

/* Returns the index of the entry to start. */
size_t menu_choose(const struct menu *menu);
