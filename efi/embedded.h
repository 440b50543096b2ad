/* The other parts of Downshift, which the loader carries inside itself. */
#pragma once

#include "text/packed.h"

extern const struct packed bios_image, dos_image, tour_image, rom_fonts;
