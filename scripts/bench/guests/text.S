/* 2000 lines by teletype, no two neighbours alike, until the last one is on the screen. */
#include <downshift/extension.h>

#include "mark.inc"

#define LINES       2000
#define SAMPLE      40 /* a slow rival is timed for this many, once the screen is full */
#define LINE_LENGTH 64
#define GLYPHS      64
#define TELETYPE    0x0e

.macro put
    mov $TELETYPE, %ah
    mov $0x0007, %bx
    int $0x10
.endm

    boot_sector_start
    mov $0x0003, %ax
    int $0x10
    mark start

    mov $LINES, %di
1:  mov $LINE_LENGTH, %si
2:  mov %di, %ax
    add %si, %ax
    and $GLYPHS - 1, %al
    add $'0', %al
    put
    dec %si
    jnz 2b
    mov $'\r', %al
    put
    mov $'\n', %al
    put
    dec %di
    cmp $LINES - SAMPLE, %di
    jne 3f
    mark scrolling
3:  cmp $LINES - 2 * SAMPLE, %di
    jne 4f
    mark sample
4:  test %di, %di
    jnz 1b

    mov $DOWNSHIFT_REFRESH, %ax
    mov $DOWNSHIFT_SIGNATURE, %ebx
    int $DOWNSHIFT_INTERRUPT
    mark end
    boot_sector_end
