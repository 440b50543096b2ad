#include "loader/firmware/device_path.h"

#include "text/bytes.h"

const EFI_DEVICE_PATH *device_path_of(EFI_HANDLE handle)
{
    return protocol_on(handle, (EFI_GUID)EFI_DEVICE_PATH_PROTOCOL_GUID);
}

void *protocol_along(const EFI_DEVICE_PATH **path, EFI_GUID guid)
{
    EFI_HANDLE handle;

    if (!*path ||
        EFI_ERROR(boot_services->LocateDevicePath(&guid, (EFI_DEVICE_PATH **)path, &handle)))
        return NULL;
    return protocol_on(handle, guid);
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

/* Steps both paths past the nodes that they share. */
static void skip_common(const EFI_DEVICE_PATH **left, const EFI_DEVICE_PATH **right)
{
    while (!is_last(*left) && !memcmp(*left, *right, DevicePathNodeLength(*left))) {
        *left = NextDevicePathNode(*left);
        *right = NextDevicePathNode(*right);
    }
}

bool device_path_starts_with(const EFI_DEVICE_PATH *path, const EFI_DEVICE_PATH *prefix)
{
    if (!path || !prefix)
        return false;
    skip_common(&prefix, &path);
    return is_last(prefix);
}

int device_path_compare(const EFI_DEVICE_PATH *left, const EFI_DEVICE_PATH *right)
{
    skip_common(&left, &right);
    /* A PCI node has the function before the device. */
    if (left->Type == HARDWARE_DEVICE_PATH && left->SubType == HW_PCI_DP &&
        !memcmp(left, right, sizeof(*left))) {
        int by_device =
            ((const PCI_DEVICE_PATH *)left)->Device - ((const PCI_DEVICE_PATH *)right)->Device;
        if (by_device)
            return by_device;
    }
    return memcmp(left, right, DevicePathNodeLength(left));
}

const char *device_path_bus(const EFI_DEVICE_PATH *path)
{
    static const struct {
        UINT8 subtype;
        char name[sizeof("eMMC")];
    } buses[] = {
        {MSG_USB_DP, "USB"}, {MSG_SATA_DP, "SATA"}, {MSG_ATAPI_DP, "ATA"}, {MSG_SCSI_DP, "SCSI"},
        {NODE_NVME, "NVMe"}, {NODE_SD, "SD"},       {NODE_EMMC, "eMMC"},
    };

    for (size_t i = 0; i < COUNT_OF(buses); i++)
        if (device_path_find(path, MESSAGING_DEVICE_PATH, buses[i].subtype))
            return buses[i].name;
    return device_path_find(path, HARDWARE_DEVICE_PATH, HW_PCI_DP) ? "PCI" : "built in";
}
