/* Settings from bytes, in buffers of the exact size, so that the sanitizer sees any overrun. */
#pragma once

#include "loader/settings/ini.h"

extern struct menu parsed;
extern struct problem parse_problem;

/* The file is called "s.ini". Aborts if the outcome breaks a rule of all settings. */
bool parse_settings(const void *bytes, size_t size);
bool parse_settings_text(const char *text);
