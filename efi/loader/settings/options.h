/* Load options, as in `downshift.efi dos.img verbose=yes`. They win over downshift.ini. */
#pragma once

#include "loader/settings/line.h"
#include "loader/settings/settings.h"

#define OPTIONS_ROOM (MAX_LINE_LENGTH + 1)

/*
 * Turns what the firmware passed into text, less the loader's own name, which a shell always puts
 * first. Binary data, which boot entries carry for their own ends, gives an empty text.
 */
bool options_decode(const void *data, size_t size, bool from_shell, char text[OPTIONS_ROOM],
                    struct problem *problem);

/*
 * Takes a payload, KEY=VALUE words, and after `--` the payload's arguments. The text is cut up in
 * place, and the settings point into it.
 */
bool options_apply(char *text, struct settings *settings, struct problem *problem);
