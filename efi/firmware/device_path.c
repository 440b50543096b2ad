#include "firmware/device_path.h"

#include "text/bytes.h"

const EFI_DEVICE_PATH *device_path_of(EFI_HANDLE handle)
{
    return protocol_on(handle, (EFI_GUID)EFI_DEVICE_PATH_PROTOCOL_GUID);
}

static bool is_last(const EFI_DEVICE_PATH *node)
{
    return IsDevicePathEnd(node) || (size_t)DevicePathNodeLength(node) < sizeof(*node);
}

const EFI_DEVICE_PATH *device_path_find(const EFI_DEVICE_PATH *path, UINT8 type, UINT8 subtype)
{
    for (; path && !is_last(path); path = NextDevicePathNode(path))
        if (path->Type == type && path->SubType == subtype)
            return path;
    return NULL;
}

bool device_path_starts_with(const EFI_DEVICE_PATH *path, const EFI_DEVICE_PATH *prefix)
{
    if (!path || !prefix)
        return false;
    for (; !is_last(prefix); prefix = NextDevicePathNode(prefix), path = NextDevicePathNode(path))
        if (memcmp(path, prefix, DevicePathNodeLength(prefix)) != 0)
            return false;
    return true;
}
