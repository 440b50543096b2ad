/* The other parts of Downshift, which the loader carries inside itself. */
#pragma once

#include <contract/display.h>
#include <stdint.h>

extern const uint8_t bios_image[], bios_image_end[];
extern const uint8_t dos_image[], dos_image_end[];
extern const uint8_t tour_image[], tour_image_end[];
extern const struct rom_fonts rom_fonts;
