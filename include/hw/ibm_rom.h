/* Fixed offsets in segment F000h, as on IBM's AT. Assembler may include this. */
#pragma once

#define IBM_FIXED_START 0xe000
#define IBM_FONT        0xfa6e /* the first 128 glyphs, 8 by 8 */
#define IBM_FONT_SIZE   0x400

#define MODEL_AT 0xfc
