/* The character generator. */
#pragma once

#include "frame/service.h"

/* int 10h AH=11h. Returns false for a function that it does not know. */
bool font_service(struct regs *regs);

/* Gives the current mode its font. */
void font_set_default(void);

/* Of the built-in font that is nearest to a height. */
static inline unsigned rom_font_height(unsigned height)
{
    if (height < 14)
        return 8;
    return height < 16 ? 14 : 16;
}

/* Where one of the three is: in the video ROM, or in high memory. */
static inline uint32_t rom_font(unsigned height)
{
    if (height == 8)
        return handoff.display.fonts + offsetof(struct rom_fonts, height8);
    return handoff.display.fonts + (height == 14 ? offsetof(struct rom_fonts, height14)
                                                 : offsetof(struct rom_fonts, height16));
}
