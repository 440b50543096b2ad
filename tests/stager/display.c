/* Stages that change what the graphics output protocol tells. */
#include "memory/map.h"
#include "stages.h"
#include "text/bytes.h"

#define WIDTH           1366
#define HEIGHT          768
#define PIXELS_PER_LINE 1371
#define PIXEL_SIZE      3
#define SPARE_WIDTH     640
#define SPARE_HEIGHT    480
#define PAGES           0x400

/* Above 4 GiB and off a page's edge, with three bytes for a pixel, red first, and an odd pitch. */
void stage_odd_framebuffer(void)
{
    const EFI_GUID guid = EFI_GRAPHICS_OUTPUT_PROTOCOL_GUID;
    EFI_PHYSICAL_ADDRESS address = FOUR_GIB;

    if (EFI_ERROR(
            boot_services->AllocatePages(AllocateAddress, EfiReservedMemoryType, PAGES, &address)))
        stager_say("FAIL no memory above 4 GiB");
    address += PIXEL_SIZE;
    FOR_EACH_HANDLE (handle, guid) {
        EFI_GRAPHICS_OUTPUT_PROTOCOL *output = protocol_on(handle, guid);

        output->Mode->FrameBufferBase = address;
        *output->Mode->Info = (EFI_GRAPHICS_OUTPUT_MODE_INFORMATION){
            .HorizontalResolution = WIDTH,
            .VerticalResolution = HEIGHT,
            .PixelFormat = PixelBitMask,
            .PixelInformation = {0x0000ff, 0x00ff00, 0xff0000, 0},
            .PixelsPerScanLine = PIXELS_PER_LINE,
        };
    }
    stager_say("framebuffer at %llX, %ux%u, pitch %u", (unsigned long long)address, WIDTH, HEIGHT,
               PIXELS_PER_LINE * PIXEL_SIZE);
}

static EFI_GUID output_guid = EFI_GRAPHICS_OUTPUT_PROTOCOL_GUID;
static EFI_LOCATE_HANDLE_BUFFER real_locate;

static EFIAPI EFI_STATUS locate_newest_first(EFI_LOCATE_SEARCH_TYPE how, EFI_GUID *guid, void *key,
                                             UINTN *count, EFI_HANDLE **handles)
{
    EFI_STATUS status = real_locate(how, guid, key, count, handles);

    if (!EFI_ERROR(status) && guid && !memcmp(guid, &output_guid, sizeof(*guid))) {
        EFI_HANDLE newest = (*handles)[*count - 1];

        memmove(*handles + 1, *handles, (*count - 1) * sizeof(newest));
        **handles = newest;
    }
    return status;
}

/* An adapter with no monitor comes first, and the console's own protocol can only Blt. */
void stage_spare_screen(void)
{
    static EFI_GRAPHICS_OUTPUT_MODE_INFORMATION info = {
        .HorizontalResolution = SPARE_WIDTH,
        .VerticalResolution = SPARE_HEIGHT,
        .PixelsPerScanLine = SPARE_WIDTH,
    };
    static EFI_GRAPHICS_OUTPUT_PROTOCOL_MODE mode = {.Info = &info};
    static EFI_GRAPHICS_OUTPUT_PROTOCOL spare = {.Mode = &mode};
    static EFI_DEVICE_PATH path[] = {
        {HARDWARE_DEVICE_PATH, HW_CONTROLLER_DP, {sizeof(*path)}},
        {END_DEVICE_PATH_TYPE, END_ENTIRE_DEVICE_PATH_SUBTYPE, {sizeof(*path)}}};
    EFI_GRAPHICS_OUTPUT_PROTOCOL *console =
        protocol_on(system_table->ConsoleOutHandle, output_guid);
    EFI_HANDLE handle = NULL;

    console->Mode->Info->PixelFormat = PixelBltOnly;
    boot_services->AllocatePages(AllocateAnyPages, EfiRuntimeServicesData, PAGES,
                                 &mode.FrameBufferBase);
    boot_services->InstallMultipleProtocolInterfaces(
        &handle, &(EFI_GUID)EFI_DEVICE_PATH_PROTOCOL_GUID, path, &output_guid, &spare, NULL);
    real_locate = boot_services->LocateHandleBuffer;
    boot_services->LocateHandleBuffer = locate_newest_first;
}
