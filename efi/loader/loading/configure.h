/* Finds out what to start, from downshift.ini, the load options and the menu. */
#pragma once

#include "loader/settings/settings.h"

/*
 * The settings' text lies in scratch memory. After a failure they hold what was read above the
 * first entry, so that the error reaches the right serial port.
 */
bool settings_load(struct settings *settings, struct problem *problem);
