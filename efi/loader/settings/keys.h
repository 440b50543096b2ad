/* The keys, and the values that each takes. */
#pragma once

#include "loader/settings/settings.h"

enum key {
    KEY_PAYLOAD,
    KEY_KIND,
    KEY_ARGS,
    KEY_MODULE,
    KEY_INITRD,
    KEY_DRIVE,
    KEY_ON_EXIT,
    KEY_SERIAL,
    KEY_DISPLAY,
    KEY_FIRMWARE,
    KEY_ASSIST,
    KEY_ROM,
    KEY_CPUS,
    KEY_ACPI,
    KEY_SOUND,
    KEY_CLOCK,
    KEY_SCREEN,
    KEY_PAINTER,
    KEY_ROTATE,
    KEY_WRITABLE,
    KEY_VERBOSE,
    /* These two belong to the menu, not to an entry. */
    KEY_DEFAULT,
    KEY_TIMEOUT,
    KEY_COUNT,
};

extern const char *const key_names[];
extern const char *const kind_names[];
extern const char *const exit_names[];

bool key_find(const char *name, enum key *key, struct problem *problem);

/* The settings keep the pointer to the value, which may be cut up in place. */
bool key_set(struct settings *settings, enum key key, char *value, struct problem *problem);
