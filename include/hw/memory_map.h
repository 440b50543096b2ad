/* Fixed places in a PC's first megabyte. Assembler may include this. */
#pragma once

#define KIB             0x400
#define MIB             0x100000
#define PARAGRAPH_SHIFT 4

#define IVT_ADDRESS          0x00000
#define IVT_VECTORS          256
#define IVT_LIMIT            0x3ff
#define BDA_ADDRESS          0x00400
#define BDA_END              0x00500
#define BOOT_SECTOR_ADDRESS  0x07c00
#define CONVENTIONAL_END     0xa0000
#define GRAPHICS_WINDOW      0xa0000
#define GRAPHICS_WINDOW_SIZE 0x10000
#define MONO_TEXT_WINDOW     0xb0000
#define TEXT_WINDOW          0xb8000
#define TEXT_WINDOW_SIZE     0x08000
#define CGA_ODD_BANK         0x02000 /* where the odd lines start, in the text window */
#define VIDEO_WINDOWS_END    0xc0000
#define ROM_AREA             0xc0000 /* starts with the video ROM */
#define ROM_AREA_SIZE        0x40000
#define SYSTEM_ROM           0xf0000
#define ISA_MEMORY_END       0x1000000
#define UPPER_MEMORY         0xc4000 /* from here to SYSTEM_ROM, the BIOS has nothing in the ROM area */
#define EXTENDED_MEMORY      0x100000
