#include "uefi/firmware.h"

#include "text/bytes.h"
#include "text/format.h"

EFI_HANDLE image_handle;
EFI_SYSTEM_TABLE *system_table;
EFI_BOOT_SERVICES *boot_services;
EFI_LOADED_IMAGE *loaded_image;

void firmware_attach(EFI_HANDLE image, EFI_SYSTEM_TABLE *table)
{
    image_handle = image;
    system_table = table;
    boot_services = table->BootServices;
    loaded_image = protocol_on(image, (EFI_GUID)EFI_LOADED_IMAGE_PROTOCOL_GUID);
}

void *protocol_on(EFI_HANDLE handle, EFI_GUID guid)
{
    void *protocol;

    return EFI_ERROR(boot_services->HandleProtocol(handle, &guid, &protocol)) ? NULL : protocol;
}

void *protocol_anywhere(EFI_GUID guid)
{
    void *protocol;

    return EFI_ERROR(boot_services->LocateProtocol(&guid, NULL, &protocol)) ? NULL : protocol;
}

UINTN handles_with(EFI_GUID guid, EFI_HANDLE **handles)
{
    UINTN count;
    EFI_STATUS status = boot_services->LocateHandleBuffer(ByProtocol, &guid, NULL, &count, handles);

    return EFI_ERROR(status) ? 0 : count;
}

struct handle_list handle_list_of(EFI_GUID guid)
{
    struct handle_list list = {0};

    list.count = handles_with(guid, &list.handles);
    return list;
}

void handle_list_free(struct handle_list *list)
{
    if (list->count)
        boot_services->FreePool(list->handles);
}

void *configuration_table(EFI_GUID guid)
{
    for (UINTN i = 0; i < system_table->NumberOfTableEntries; i++)
        if (!memcmp(&system_table->ConfigurationTable[i].VendorGuid, &guid, sizeof(guid)))
            return system_table->ConfigurationTable[i].VendorTable;
    return NULL;
}

const char *status_name(EFI_STATUS status)
{
    static const struct {
        EFI_STATUS status;
        char name[sizeof("the file system is damaged")];
    } names[] = {
        {EFI_INVALID_PARAMETER, "invalid parameter"},
        {EFI_UNSUPPORTED, "not supported"},
        {EFI_DEVICE_ERROR, "device error"},
        {EFI_WRITE_PROTECTED, "write-protected"},
        {EFI_OUT_OF_RESOURCES, "out of memory"},
        {EFI_VOLUME_CORRUPTED, "the file system is damaged"},
        {EFI_VOLUME_FULL, "the volume is full"},
        {EFI_NO_MEDIA, "no medium"},
        {EFI_MEDIA_CHANGED, "the medium was changed"},
        {EFI_NOT_FOUND, "not found"},
        {EFI_ACCESS_DENIED, "access denied"},
        {EFI_TIMEOUT, "timed out"},
    };
    static char unnamed[sizeof("firmware status 4294967295")];

    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (names[i].status == status)
            return names[i].name;
    format_text(unnamed, sizeof(unnamed), "firmware status %u", (unsigned)(status & ~EFIERR(0)));
    return unnamed;
}
