/* Device paths: how a handle's device is connected. */
#pragma once

#include "uefi/firmware.h"

/* Messaging nodes that gnu-efi does not name. */
#define NODE_NVME 0x17
#define NODE_SD   0x1a
#define NODE_EMMC 0x1d

/* NULL if the handle has none, as with the firmware's merged consoles. */
const EFI_DEVICE_PATH *device_path_of(EFI_HANDLE handle);

/* That of the last device on a path that has it, or NULL. The path moves on to what follows. */
void *protocol_along(const EFI_DEVICE_PATH **path, EFI_GUID guid);

/* The first node of a kind, in any instance of the path; NULL if there is none, or no path. */
const EFI_DEVICE_PATH *device_path_find(const EFI_DEVICE_PATH *path, UINT8 type, UINT8 subtype);

/* Whether `path` goes through the device that `prefix` names. */
bool device_path_starts_with(const EFI_DEVICE_PATH *path, const EFI_DEVICE_PATH *prefix);

/* "USB", "NVMe" and so on. */
const char *device_path_bus(const EFI_DEVICE_PATH *path);

/* An order that depends only on how the devices are connected. */
int device_path_compare(const EFI_DEVICE_PATH *left, const EFI_DEVICE_PATH *right);
