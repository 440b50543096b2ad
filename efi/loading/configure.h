/* Finds out what to start, from downshift.ini, the load options and the menu. */
#pragma once

#include "settings/settings.h"

/* The settings' text lies in scratch memory. After a failure they hold the defaults. */
bool settings_load(struct settings *settings, struct problem *problem);
