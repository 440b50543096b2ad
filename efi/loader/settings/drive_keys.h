/* The two keys that name a file or a real disk: `payload` and `drive`. */
#pragma once

#include "loader/settings/settings.h"

bool set_payload(struct settings *settings, const char *value, struct problem *problem);
bool add_drive(struct settings *settings, char *value, struct problem *problem);

/* The TEXT of `disk:id=TEXT`, or NULL for any other name. */
const char *disk_id_in(const char *name);
