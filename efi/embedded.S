/* embedded.h */

.macro embed name, file
    .balign 16
    .global \name, \name\()_end
    .hidden \name, \name\()_end
\name:
    .incbin "\file"
\name\()_end:
.endm

    .section .rodata
    embed bios_image, bios.bin
    embed dos_image, dos.bin
    embed tour_image, tour.com
    embed rom_fonts, fonts.bin
