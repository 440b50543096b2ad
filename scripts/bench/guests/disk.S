/* Reads its 64 MiB disk twice. Each sector but the first starts with its own number. */
#include "mark.inc"

#define SECTORS        0x20000
#define SAMPLE         0x2000 /* a slow rival is timed for this many single sectors */
#define LARGE_READ     64
#define BUFFER_SEGMENT 0x2000
#define PACKET_SIZE    16
#define EXTENDED_READ  0x42

    boot_sector_start
    mov %dl, drive
    movw $PACKET_SIZE, packet
    movl $BUFFER_SEGMENT << 16, packet + 4
    movl $0, sector + 4
    mov $BUFFER_SEGMENT, %ax
    mov %ax, %es
    mark start
    mov $LARGE_READ, %ebp
    call read_all
    mark large
    mov $1, %ebp
    call read_all
    mark single
    jmp finish

read_all:
    xor %edi, %edi
1:  mov %bp, count
    mov %edi, sector
    mov $packet, %si
    mov drive, %dl
    mov $EXTENDED_READ, %ah
    int $0x13
    jc finish
    test %edi, %edi
    jz 2f
    cmp %es:0, %edi
    jne finish
2:  add %ebp, %edi
    lea (%edi, %ebp), %eax
    cmp $SAMPLE + 1, %eax
    jne 3f
    mark sample
3:  cmp $SECTORS, %edi
    jb 1b
    ret

/* On another page than the code, since a write beside code makes QEMU translate it again. */
    .set drive, 0x6000
    .set packet, 0x6010
    .set count, packet + 2
    .set sector, packet + 8

finish:
    boot_sector_end
