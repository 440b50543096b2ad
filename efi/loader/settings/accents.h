/* A name copied on a Mac has its accents as characters of their own; FAT has them joined. */
#pragma once

#include <stdbool.h>

/* In place, since the text only shrinks. Returns whether it changed. */
bool accents_join(char *text);
