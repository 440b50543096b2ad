#include "files.h"

#include <dirent.h>
#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

#include "heap.h"
#include "loader/settings/accents.h"
#include "loader/settings/path.h"
#include "loader/settings/words.h"

#define FAT_MAX_SIZE  UINT32_MAX
#define FAT_FORBIDDEN "\"*<>?|"

static const struct request *request;
static bool listing;
static struct list listed;

void files_attach(const struct request *new_request, bool list_them)
{
    request = new_request;
    listing = list_them;
}

static bool same_name(const char *left, const char *right)
{
    char names[2][PATH_ROOM];

    snprintf(names[0], PATH_ROOM, "%s", left);
    snprintf(names[1], PATH_ROOM, "%s", right);
    accents_join(names[0]);
    accents_join(names[1]);
    return same_word(names[0], names[1]);
}

/* FAT ignores letter case, so a name that the host lacks may be there in another spelling. */
static bool step_into(char found[PATH_MAX], const char *name)
{
    size_t length = strlen(found);
    DIR *folder = opendir(found);
    struct stat status;

    snprintf(found + length, PATH_MAX - length, "/%s", name);
    bool exists = !stat(found, &status);
    for (const struct dirent *entry; !exists && folder && (entry = readdir(folder));) {
        exists = same_name(entry->d_name, name);
        if (exists)
            snprintf(found + length, PATH_MAX - length, "/%s", entry->d_name);
    }
    if (folder)
        closedir(folder);
    return exists;
}

static bool search(const char *folder, const char *path, char found[PATH_MAX])
{
    char *names = heap_copy(path);
    bool exists = true;

    snprintf(found, PATH_MAX, "%s", *folder ? folder : ".");
    for (char *name = strtok(names, "/\\"); name && exists; name = strtok(NULL, "/\\"))
        exists = step_into(found, name);
    free(names);
    return exists;
}

static bool locate(const char *path, char on_stick[PATH_ROOM], char found[PATH_MAX],
                   struct problem *problem)
{
    char other[PATH_ROOM];

    if (request->subject && !strcmp(path, request->subject))
        return snprintf(found, PATH_MAX, "%s", path) >= 0;
    if (!path_resolve(on_stick, LOADER_FOLDER, path, problem))
        return false;
    for (size_t i = 0; i < request->names.count; i++)
        if (path_resolve(other, LOADER_FOLDER, request->names.items[i], problem) &&
            same_name(other, on_stick))
            return snprintf(found, PATH_MAX, "%s", request->paths.items[i]) >= 0;
    for (size_t i = 0; i < request->folders.count; i++)
        if (search(request->folders.items[i], path, found))
            return true;
    /* As in --set initrd=/boot/initrd.img. It gets the same path on the stick. */
    if (request->folders.count && *path == '/' && !access(path, F_OK))
        return snprintf(found, PATH_MAX, "%s", path) >= 0;
    return refuse(problem, "%s: the settings name it, but %s", path,
                  request->folders.count ? "there is no such file; pass it with --add"
                                         : "it is not on the stick");
}

bool host_find(const char *path, char found[PATH_MAX])
{
    char on_stick[PATH_ROOM];
    struct problem ignored;

    return locate(path, on_stick, found, &ignored);
}

bool host_exists(const char *path)
{
    char found[PATH_MAX];

    return host_find(path, found);
}

/* By the file itself: two names on the stick would both be written back to it. */
bool host_identify(const char *path, char identity[PATH_ROOM])
{
    char found[PATH_MAX];
    struct stat status;

    return host_find(path, found) && !stat(found, &status) &&
           snprintf(identity, PATH_ROOM, "%llx:%llx", (unsigned long long)status.st_dev,
                    (unsigned long long)status.st_ino) > 0;
}

const char *host_listed_as(const char *on_stick)
{
    for (size_t i = 0; i < listed.count; i++)
        if (same_name(listed.items[i], on_stick))
            return listed.items[i];
    return NULL;
}

static bool list(char *on_stick, const char *found, uint64_t size, struct problem *problem)
{
    if (size > FAT_MAX_SIZE)
        return refuse(problem,
                      "%s: a FAT stick holds no file of 4 GiB or more; write the image "
                      "to a disk of its own, and name it as disk:id=SERIAL",
                      found);
    if (strpbrk(found, "\t\n"))
        return refuse(problem, "%s: its path holds a tab or a line break; rename it", found);
    if (strpbrk(on_stick, FAT_FORBIDDEN "\t"))
        return refuse(problem,
                      "%s: a name on FAT cannot hold a tab or any of " FAT_FORBIDDEN "; rename it",
                      found);
    if (host_listed_as(on_stick))
        return true;
    /* The loader finds this spelling from either. */
    accents_join(on_stick);
    list_append(&listed, heap_copy(on_stick));
    printf("file\t%s\t%s\n", on_stick + 1, found);
    return true;
}

/* Nothing is ever opened for writing here: only the copy on the stick has to be writable. */
bool host_open(struct source *file, const char *path, bool writable, struct problem *problem)
{
    char on_stick[PATH_ROOM], found[PATH_MAX];
    struct stat status;

    (void)writable;
    *file = (struct source){.name = path};
    if (!locate(path, on_stick, found, problem))
        return false;
    if (stat(found, &status))
        return refuse(problem, "%s: %s", found, strerror(errno));
    if (!S_ISREG(status.st_mode))
        return refuse(problem, "%s: %s, not a file", found,
                      S_ISDIR(status.st_mode) ? "a folder" : "a device or a pipe");
    if (listing && !list(on_stick, found, status.st_size, problem))
        return false;
    file->size = status.st_size;
    file->handle = fopen(found, "rb");
    return file->handle || refuse(problem, "%s: %s", found, strerror(errno));
}

void host_close(struct source *file)
{
    if (file->handle)
        fclose(file->handle);
    file->handle = NULL;
}

bool host_read(const struct source *file, uint64_t offset, void *to, size_t size,
               struct problem *problem)
{
    if (fseeko(file->handle, offset, SEEK_SET) || fread(to, 1, size, file->handle) != size)
        return refuse(problem, "%s: cannot read at byte %llu: %s", file->name,
                      (unsigned long long)offset,
                      feof(file->handle) ? "it ends early" : strerror(errno));
    return true;
}
