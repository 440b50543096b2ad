/* A stage that moves the framebuffer, as far as the graphics output protocol tells. */
#include "memory/map.h"
#include "stages.h"

#define WIDTH           1366
#define HEIGHT          768
#define PIXELS_PER_LINE 1371
#define PIXEL_SIZE      3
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
