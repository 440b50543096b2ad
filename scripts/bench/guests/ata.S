/* Reads 16 MiB from the first ATA disk as old drivers do: a look at the status for each sector. */
#include "mark.inc"

#define SECTORS      0x8000
#define PER_COMMAND  0x100 /* written as 0 */
#define SECTOR_WORDS 256
#define BUFFER       0x2000

#define DATA         0x1f0
#define COUNT        0x1f2
#define STATUS       0x1f7
#define CONTROL      0x3f6
#define NIEN         0x02
#define LBA_MODE     0xe0000000
#define READ_SECTORS 0x20
#define BSY          0x80
#define DRQ          0x08

    boot_sector_start
    mov $CONTROL, %dx
    mov $NIEN, %al
    out %al, %dx
    mark start
    xor %ebp, %ebp

1:  mov $COUNT, %dx
    xor %al, %al
    out %al, %dx
    lea LBA_MODE(%ebp), %eax
    .rept 4
    inc %dx
    out %al, %dx
    shr $8, %eax
    .endr
    inc %dx
    mov $READ_SECTORS, %al
    out %al, %dx

2:  mov $STATUS, %dx
    in %dx, %al
    and $BSY | DRQ, %al
    cmp $DRQ, %al
    jne 2b
    mov $DATA, %dx
    mov $BUFFER, %di
    mov $SECTOR_WORDS, %cx
    rep insw
    test %bp, %bp
    jz 3f
    cmp BUFFER, %ebp                    /* each sector but the first starts with its number */
    jne 4f
3:  inc %bp
    test $PER_COMMAND - 1, %bp
    jnz 2b
    cmp $SECTORS, %bp
    jb 1b
    mark end
4:  boot_sector_end
