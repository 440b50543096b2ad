/* The part of <stdlib.h> that a payload has. */
#pragma once

#include <stddef.h>

#define EXIT_SUCCESS 0
#define EXIT_FAILURE 1

/* From any mode, ring or handler: puts the machine back in real mode and ends the program. */
_Noreturn void exit(int code);

unsigned long strtoul(const char *text, char **end, int base);
int atoi(const char *text);
