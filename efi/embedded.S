/* embedded.h */

.macro embed name, file
    .balign 4
    .global \name
    .hidden \name
\name:
    .incbin "\file\().packed"
.endm

    .section .rodata
    embed bios_image, bios.bin
    embed dos_image, dos.bin
    embed tour_image, tour.com
    embed rom_fonts, fonts.bin
