#include "loader/loading/files.h"

#include "loader/settings/accents.h"
#include "loader/settings/path.h"
#include "text/bytes.h"
#include "text/unicode.h"

#define MAX_NAME_UNITS 256

union file_info {
    EFI_FILE_INFO fields;
    uint8_t room[sizeof(EFI_FILE_INFO) + MAX_NAME_UNITS * sizeof(CHAR16)];
};

static EFI_GUID file_info_guid = EFI_FILE_INFO_ID;

/* The loader's own path may come in several nodes (GRUB makes two), and need not be aligned. */
static void find_loader_folder(char folder[PATH_ROOM])
{
    size_t length = 0;

    for (EFI_DEVICE_PATH *node = loaded_image->FilePath; node && !IsDevicePathEnd(node);
         node = NextDevicePathNode(node)) {
        size_t size = DevicePathNodeLength(node);
        uint16_t units[PATH_ROOM] = {0};
        char part[PATH_ROOM];

        if (size < sizeof(*node) || size > sizeof(units))
            break;
        if (DevicePathType(node) != MEDIA_DEVICE_PATH ||
            DevicePathSubType(node) != MEDIA_FILEPATH_DP)
            continue;
        memcpy(units, node + 1, size - sizeof(*node));
        utf16_to_utf8(part, sizeof(part), units, COUNT_OF(units));
        length += format_text(folder + length, PATH_ROOM - length, "/%s", part);
    }
    format_text(folder + length, PATH_ROOM - length, length ? "/.." : "/");
}

static EFI_STATUS open_resolved(EFI_SIMPLE_FILE_SYSTEM_PROTOCOL *volume, EFI_FILE_HANDLE *handle,
                                const char *resolved, UINT64 mode)
{
    uint16_t name[PATH_ROOM];
    EFI_FILE_HANDLE root;

    utf8_to_utf16(name, COUNT_OF(name), resolved);
    for (uint16_t *unit = name; *unit; unit++)
        if (*unit == '/')
            *unit = '\\';

    EFI_STATUS status = volume->OpenVolume(volume, &root);
    if (EFI_ERROR(status))
        return status;
    status = root->Open(root, handle, name, mode, 0);
    root->Close(root);
    return status;
}

static EFI_STATUS open_handle(EFI_FILE_HANDLE *handle, const char *path, UINT64 mode,
                              struct problem *problem)
{
    EFI_SIMPLE_FILE_SYSTEM_PROTOCOL *volume =
        protocol_on(loaded_image->DeviceHandle, (EFI_GUID)EFI_SIMPLE_FILE_SYSTEM_PROTOCOL_GUID);
    char folder[PATH_ROOM], resolved[PATH_ROOM];

    if (!volume) {
        problem_describe(problem, "%s: the loader was not started from a volume with files", path);
        return EFI_NOT_FOUND;
    }
    find_loader_folder(folder);
    if (!path_resolve(resolved, folder, path, problem))
        return EFI_INVALID_PARAMETER;

    EFI_STATUS status = open_resolved(volume, handle, resolved, mode);
    if (status == EFI_NOT_FOUND && accents_join(resolved))
        status = open_resolved(volume, handle, resolved, mode);
    if (status == EFI_NOT_FOUND)
        problem_describe(problem, "%s: no such file (looked for %s)", path, resolved);
    else if (EFI_ERROR(status))
        problem_describe(problem, "%s: cannot open it for %s: %s", path,
                         mode & EFI_FILE_MODE_WRITE ? "writing" : "reading", status_name(status));
    return status;
}

bool file_exists(const char *path)
{
    struct problem ignored;
    EFI_FILE_HANDLE handle;
    EFI_STATUS status = open_handle(&handle, path, EFI_FILE_MODE_READ, &ignored);

    if (!EFI_ERROR(status))
        handle->Close(handle);
    return status != EFI_NOT_FOUND && status != EFI_INVALID_PARAMETER;
}

bool file_identify(const char *path, char identity[PATH_ROOM])
{
    char folder[PATH_ROOM], resolved[PATH_ROOM];
    struct problem ignored;
    size_t length = 0;

    find_loader_folder(folder);
    if (!path_resolve(resolved, folder, path, &ignored))
        return false;
    for (int end = 1; resolved[end - 1]; end++) {
        union file_info info;
        UINTN size = sizeof(info);
        EFI_FILE_HANDLE handle;

        if (resolved[end] && resolved[end] != '/')
            continue;
        format_text(folder, sizeof(folder), "%.*s", end, resolved);
        if (EFI_ERROR(open_handle(&handle, folder, EFI_FILE_MODE_READ, &ignored)))
            return false;
        if (!EFI_ERROR(handle->GetInfo(handle, &file_info_guid, &size, &info)))
            utf16_to_utf8(folder, sizeof(folder), info.fields.FileName, MAX_NAME_UNITS);
        handle->Close(handle);
        length += format_text(identity + length, PATH_ROOM - length, "/%s", folder);
    }
    return true;
}

static bool measure(struct file *file, bool empty_it, struct problem *problem)
{
    union file_info info;
    UINTN size = sizeof(info);
    EFI_STATUS status = file->handle->GetInfo(file->handle, &file_info_guid, &size, &info);

    if (!EFI_ERROR(status) && info.fields.Attribute & EFI_FILE_DIRECTORY)
        return refuse(problem, "%s: a folder, not a file", file->name);
    if (!EFI_ERROR(status) && empty_it && info.fields.FileSize) {
        info.fields.FileSize = 0;
        status = file->handle->SetInfo(file->handle, &file_info_guid, size, &info);
    }
    if (EFI_ERROR(status))
        return refuse(problem, "%s: cannot open it: %s", file->name, status_name(status));
    file->size = info.fields.FileSize;
    return true;
}

bool file_open(struct file *file, const char *path, enum file_access access,
               struct problem *problem)
{
    UINT64 mode = EFI_FILE_MODE_READ | (access == FILE_READ ? 0 : EFI_FILE_MODE_WRITE) |
                  (access == FILE_REPLACE ? EFI_FILE_MODE_CREATE : 0);

    *file = (struct file){.name = path};
    if (EFI_ERROR(open_handle(&file->handle, path, mode, problem))) {
        file->handle = NULL;
        return false;
    }
    if (measure(file, access == FILE_REPLACE, problem))
        return true;
    file_close(file);
    return false;
}

bool file_read(const struct file *file, uint64_t offset, void *to, size_t size,
               struct problem *problem)
{
    EFI_STATUS status = file->handle->SetPosition(file->handle, offset);

    for (size_t done = 0; !EFI_ERROR(status) && done < size;) {
        UINTN moved = size - done;

        status = file->handle->Read(file->handle, &moved, (uint8_t *)to + done);
        if (!EFI_ERROR(status) && !moved)
            status = EFI_END_OF_FILE;
        done += moved;
    }
    if (EFI_ERROR(status))
        return refuse(problem, "%s: cannot read at byte %llu: %s", file->name,
                      (unsigned long long)offset, status_name(status));
    return true;
}

bool file_write(const struct file *file, uint64_t offset, const void *from, size_t size,
                struct problem *problem)
{
    UINTN moved = size;
    EFI_STATUS status = file->handle->SetPosition(file->handle, offset);

    if (!EFI_ERROR(status))
        status = file->handle->Write(file->handle, &moved, (void *)from);
    if (!EFI_ERROR(status))
        status = moved == size ? file->handle->Flush(file->handle) : EFI_VOLUME_FULL;
    if (EFI_ERROR(status))
        return refuse(problem, "%s: cannot write at byte %llu: %s", file->name,
                      (unsigned long long)offset, status_name(status));
    return true;
}

void file_close(struct file *file)
{
    if (file->handle)
        file->handle->Close(file->handle);
    file->handle = NULL;
}
