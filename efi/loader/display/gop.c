#include "loader/display/gop.h"

#include "loader/display/pixel_format.h"
#include "loader/firmware/console.h"
#include "loader/firmware/device_path.h"
#include "resident/cpu.h"

static const EFI_GUID graphics_output = EFI_GRAPHICS_OUTPUT_PROTOCOL_GUID;
/* EDK II's mark on each device that shows the console. It has no interface. */
static const EFI_GUID console_out_device = {
    0xd3b36f2c, 0xd551, 0x11d4, {0x9a, 0x46, 0x00, 0x90, 0x27, 0x3f, 0xc1, 0x4d}};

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

/* A framebuffer counts most. Then, as in Linux's stub, that the console is shown there. */
static unsigned merit(EFI_HANDLE handle, const struct gop_mode *mode)
{
    EFI_GUID guid = console_out_device;
    void *nothing;
    bool is_console = !EFI_ERROR(boot_services->HandleProtocol(handle, &guid, &nothing));

    return 1 + is_console + (mode->address ? 2 : 0);
}

bool gop_find(uint64_t address, struct gop_mode *found)
{
    unsigned best = 0;

    /* A console that spans several displays can only Blt, though each may have a framebuffer. */
    if (!address && describe(system_table->ConsoleOutHandle, found) && found->address)
        return true;
    FOR_EACH_HANDLE (handle, graphics_output) {
        struct gop_mode each;

        if (describe(handle, &each) && (each.address || device_path_of(handle)) &&
            (!address || each.address == address) && merit(handle, &each) > best) {
            best = merit(handle, &each);
            *found = each;
        }
    }
    return best;
}

bool gop_choose(struct pick pick, struct gop_mode *found)
{
    bool has_picked = false;
    unsigned number = 0;

    FOR_EACH_HANDLE (handle, graphics_output) {
        struct gop_mode each;

        if (!device_path_of(handle) || !describe(handle, &each))
            continue;
        detail("screen %u: %ux%u at %llXh", number, each.mode.width, each.mode.height,
               (unsigned long long)each.address);
        if (number++ == pick.number) {
            *found = each;
            has_picked = true;
        }
    }
    return pick.how == PICK_NUMBER ? has_picked : gop_find(0, found);
}
