/* File names in settings: either slash, and relative to the loader's folder unless one leads. */
#pragma once

#include "text/problem.h"

/* FAT allows 260 characters, and each may take three bytes. */
#define PATH_ROOM 800

/* Gives the path from the volume's root, as "/EFI/BOOT/dos.img", with no "." or ".." left. */
bool path_resolve(char resolved[PATH_ROOM], const char *folder, const char *path,
                  struct problem *problem);
