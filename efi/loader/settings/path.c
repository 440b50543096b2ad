#include "loader/settings/path.h"

#include "loader/settings/words.h"
#include "text/bytes.h"

static bool is_slash(char character)
{
    return character == '/' || character == '\\';
}

/* Returns what is wrong with the path, or NULL. */
static const char *append(char *resolved, size_t *length, const char *path)
{
    while (*path) {
        size_t size = 0;

        for (; path[size] && !is_slash(path[size]); size++)
            if (path[size] == ':')
                return "has a drive name or a colon; give the path from the loader's folder";
        if (size == 2 && after_word(path, "..")) {
            if (!*length)
                return "leads out of the volume; give the path from the loader's folder";
            while (resolved[--*length] != '/')
                continue;
        } else if (size > 1 || (size == 1 && *path != '.')) {
            if (*length + 1 + size >= PATH_ROOM)
                return "the path is too long for FAT";
            resolved[(*length)++] = '/';
            memcpy(resolved + *length, path, size);
            *length += size;
        }
        path += size + is_slash(path[size]);
    }
    return NULL;
}

bool path_resolve(char resolved[PATH_ROOM], const char *folder, const char *path,
                  struct problem *problem)
{
    size_t length = 0;
    const char *fault = is_slash(*path) ? NULL : append(resolved, &length, folder);

    if (!fault)
        fault = append(resolved, &length, path);
    if (fault)
        return refuse(problem, "%.*s: %s", PATH_ROOM, path, fault);
    if (!length)
        resolved[length++] = '/';
    resolved[length] = '\0';
    return true;
}
