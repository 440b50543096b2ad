/* VBE's modes: the firmware's own, and the usual ones where the adapter is Bochs's or QEMU's. */
#pragma once

#include <contract/display.h>
#include <stdbool.h>

#define VBE_FIRST_MODE    0x0100
#define VBE_FIRMWARE_MODE 0x01f0
#define VBE_MODE_NUMBER   0x01ff
#define VBE_WANT_LINEAR   0x4000
#define VBE_WANT_NO_CLEAR 0x8000

static inline unsigned vbe_pixel_size(const struct linear_mode *mode)
{
    return (mode->bits_per_pixel + 7) / 8;
}

/* Returns false if there is no such mode. */
static inline bool vbe_find_mode(const struct display *display, uint16_t number,
                                 struct linear_mode *mode)
{
    enum depth {
        BITS_8,
        BITS_15,
        BITS_16,
        BITS_24,
        BITS_32,
        DEPTHS
    };

    /* Numbers are less VBE_FIRST_MODE. VESA gave none for 32 bits; these are the Bochs BIOS's. */
    static const struct {
        uint16_t width, height;
        uint8_t numbers[DEPTHS];
    } sizes[] = {
        {320, 200, {0x46, 0x0d, 0x0e, 0x0f, 0x40}},   {640, 400, {0x00, 0xe0, 0xe1, 0xe2, 0x41}},
        {640, 480, {0x01, 0x10, 0x11, 0x12, 0x42}},   {800, 600, {0x03, 0x13, 0x14, 0x15, 0x43}},
        {1024, 768, {0x05, 0x16, 0x17, 0x18, 0x44}},  {1280, 1024, {0x07, 0x19, 0x1a, 0x1b, 0x45}},
        {1600, 1200, {0x1c, 0x1d, 0x1e, 0x1f, 0x47}}, {1280, 720, {0xe3, 0xe4, 0x8d, 0x8e, 0x8f}},
        {1920, 1080, {0xe5, 0xe6, 0x90, 0x91, 0x92}},
    };

    static const struct linear_mode formats[DEPTHS] = {
        [BITS_8] = {.bits_per_pixel = 8},
        [BITS_15] = {.red = {5, 10}, {5, 5}, {5, 0}, {1, 15}, 15},
        [BITS_16] = {.red = {5, 11}, {6, 5}, {5, 0}, {0, 0}, 16},
        [BITS_24] = {.red = {8, 16}, {8, 8}, {8, 0}, {0, 0}, 24},
        [BITS_32] = {.red = {8, 16}, {8, 8}, {8, 0}, {8, 24}, 32},
    };

    number &= VBE_MODE_NUMBER;
    *mode = display->linear_mode;
    if (number == VBE_FIRMWARE_MODE)
        return mode->address && mode->width;

    for (unsigned i = 0; display->bochs_adapter && i < sizeof(sizes) / sizeof(*sizes); i++) {
        for (unsigned depth = 0; depth < DEPTHS; depth++) {
            if (VBE_FIRST_MODE + sizes[i].numbers[depth] != number)
                continue;
            if (display->bochs_adapter == BOCHS_UP_TO_PANEL &&
                (sizes[i].width > mode->width || sizes[i].height > mode->height))
                return false;
            *mode = formats[depth];
            mode->address = display->linear_mode.address;
            mode->width = sizes[i].width;
            mode->height = sizes[i].height;
            mode->pitch = mode->width * vbe_pixel_size(mode);
            return mode->pitch * mode->height <= display->video_memory;
        }
    }
    return false;
}
