#include "display/gop.h"

#include "display/pixel_format.h"
#include "firmware/device_path.h"
#include "resident/cpu.h"

static const EFI_GUID graphics_output = EFI_GRAPHICS_OUTPUT_PROTOCOL_GUID;

static struct pixel_masks masks_of(const EFI_GRAPHICS_OUTPUT_MODE_INFORMATION *info)
{
    const EFI_PIXEL_BITMASK *own = &info->PixelInformation;

    if (info->PixelFormat == PixelBitMask)
        return (struct pixel_masks){own->RedMask, own->GreenMask, own->BlueMask, own->ReservedMask};
    return info->PixelFormat == PixelRedGreenBlueReserved8BitPerColor ? RED_FIRST : BLUE_FIRST;
}

static bool describe(EFI_HANDLE handle, struct gop_mode *found)
{
    EFI_GRAPHICS_OUTPUT_PROTOCOL *protocol = protocol_on(handle, graphics_output);

    if (!protocol || !protocol->Mode || !protocol->Mode->Info)
        return false;

    const EFI_GRAPHICS_OUTPUT_MODE_INFORMATION *info = protocol->Mode->Info;
    uint32_t width = info->HorizontalResolution, height = info->VerticalResolution;
    uint64_t address = protocol->Mode->FrameBufferBase;

    *found = (struct gop_mode){protocol, address, {0}};
    if (info->PixelFormat < PixelBltOnly && address &&
        pixel_format_describe(masks_of(info), width, height, info->PixelsPerScanLine,
                              &found->mode) &&
        (IS_64_BIT || address + (uint64_t)found->mode.pitch * height - 1 <= UINT32_MAX))
        return true;
    found->address = 0;
    return pixel_format_describe(BLUE_FIRST, width, height, width, &found->mode);
}

bool gop_find(uint64_t address, struct gop_mode *found)
{
    /* A console that spans several displays can only Blt, though each may have a framebuffer. */
    if (!address && describe(system_table->ConsoleOutHandle, found) && found->address)
        return true;
    FOR_EACH_HANDLE (handle, graphics_output)
        if (describe(handle, found) && found->address && (!address || found->address == address))
            return true;
    FOR_EACH_HANDLE (handle, graphics_output)
        if (!address && device_path_of(handle) && describe(handle, found))
            return true;
    return false;
}
