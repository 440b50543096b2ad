/* The command line. */
#pragma once

#include <stdbool.h>

#include "heap.h"

struct request {
    const char *command;
    const char *subject; /* the file to inspect */
    const char *config, *output;
    struct list defaults, overrides; /* KEY=VALUE */
    struct list names, paths;        /* a file's name in the settings, and its place on the host */
    struct list folders;             /* where other files are looked for */
};

/* Prints the usage and returns false if the arguments make no sense. */
bool request_parse(int count, char **arguments, struct request *request);
