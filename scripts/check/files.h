/* The stick's files, found on the host. These are the file functions of a struct platform. */
#pragma once

#include <limits.h>

#include "loader/formats/platform.h"
#include "request.h"

#define LOADER_FOLDER "/EFI/BOOT"

/* If `list_them`, each file that is opened gets a line on the standard output, once. */
void files_attach(const struct request *request, bool list_them);

/* Gives the place on the host of a file that the settings name. */
bool host_find(const char *path, char found[PATH_MAX]);

/* How a path on the stick was spelled in its line, or NULL if it has none. */
const char *host_listed_as(const char *on_stick);

bool host_exists(const char *path);
bool host_identify(const char *path, char identity[PATH_ROOM]);
bool host_open(struct source *file, const char *path, bool writable, struct problem *problem);
void host_close(struct source *file);
bool host_read(const struct source *file, uint64_t offset, void *to, size_t size,
               struct problem *problem);
