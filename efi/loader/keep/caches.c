#include "loader/keep/caches.h"

#include <hw/ata.h>

#include "loader/firmware/device_path.h"

#define USB_PROTOCOL_BULK_ONLY 0x50

static bool find_usb(const EFI_DEVICE_PATH *path, struct bulk_only *stick)
{
    struct usb_io *io = protocol_along(&path, (EFI_GUID)USB_IO_GUID);
    struct usb_interface interface;
    struct usb_endpoint endpoint;

    if (!io || EFI_ERROR(io->get_interface(io, &interface)) ||
        interface.protocol != USB_PROTOCOL_BULK_ONLY)
        return false;
    *stick = (struct bulk_only){io, .interface = interface.number};
    for (unsigned i = 0; i < interface.endpoint_count; i++)
        if (!EFI_ERROR(io->get_endpoint(io, i, &endpoint)) &&
            (endpoint.attributes & USB_ENDPOINT_KIND) == USB_ENDPOINT_BULK)
            *(endpoint.address & USB_ENDPOINT_IN ? &stick->in : &stick->out) = endpoint.address;
    if ((path = device_path_find(path, MESSAGING_DEVICE_PATH, MSG_DEVICE_LOGICAL_UNIT_DP)))
        stick->lun = ((const DEVICE_LOGICAL_UNIT_DEVICE_PATH *)path)->Lun;
    return true;
}

static bool find_scsi(const EFI_DEVICE_PATH *path, struct cache *cache)
{
    return (cache->scsi = protocol_along(&path, SCSI_IO_GUID));
}

static bool find_ata(const EFI_DEVICE_PATH *path, struct cache *cache)
{
    struct ata_pass_thru *ata = protocol_along(&path, ATA_PASS_THRU_GUID);

    cache->ata.protocol = ata;
    cache->ata.command = ATA_FLUSH_CACHE_EXT;
    return ata && !EFI_ERROR(ata->get_device(ata, path, &cache->ata.port, &cache->ata.device));
}

/* A SCSI disk's first answer may be old news, and an ATA disk may know only the short command. */
static bool try_twice(struct cache *cache)
{
    EFI_TPL level = boot_services->RaiseTPL(TPL_CALLBACK);
    bool works = cache_flush(cache);

    if (!works) {
        cache->ata.command = ATA_FLUSH_CACHE;
        works = cache_flush(cache);
    }
    boot_services->RestoreTPL(level);
    return works;
}

bool cache_find(EFI_HANDLE handle, struct cache *cache)
{
    const EFI_DEVICE_PATH *path = device_path_of(handle);

    *cache = (struct cache){0};
    if ((find_usb(path, &cache->usb) || find_scsi(path, cache) || find_ata(path, cache)) &&
        try_twice(cache))
        return true;
    *cache = (struct cache){0};
    return false;
}
