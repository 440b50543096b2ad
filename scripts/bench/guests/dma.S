/* Reads 64 MiB from the first ATA disk by DMA, in small commands and then in large ones. */
#include "mark.inc"

#define SECTORS     0x20000
#define SMALL       0x100 /* sectors */
#define LARGE       0x10000
#define BUFFER      0x2000 /* a segment, where every region is */
#define TABLE       0x1000
#define REGIONS     512
#define REGION_SIZE 8      /* its entry's */
#define PER_REGION  0x80   /* sectors */

#define COUNT    0x1f2
#define STATUS   0x1f7
#define CONTROL  0x3f6
#define LBA_MODE 0xe0
#define READ_DMA_EXT 0x25

#define CONFIG_ADDRESS 0xcf8
#define CONFIG_DATA    0xcfc
#define BUS_0          0x80000000
#define NEXT_FUNCTION  0x100
#define PCI_COMMAND    0x04
#define IO_AND_MASTER  0x05
#define PCI_BAR4       0x20
#define PIIX3_IDE      0x70108086

/* From the bus master's first port. */
#define MASTER_STATUS   2
#define MASTER_TABLE    4
#define START_TO_MEMORY 0x09
#define INTERRUPT       0x04
#define LAST_REGION     0x80000000

#define IRQ14_VECTOR 0x76
#define MASTER_PIC   0x20
#define SLAVE_PIC    0xa0
#define IRQ14_ALONE  0xbf
#define EOI          0x20

.macro select offset
    lea \offset(%ebx), %eax
    mov $CONFIG_ADDRESS, %dx
    out %eax, %dx
    mov $CONFIG_DATA, %dx
.endm

    boot_sector_start
    mov $BUS_0 - NEXT_FUNCTION, %ebx
1:  add $NEXT_FUNCTION, %ebx
    select 0
    in %dx, %eax
    cmp $PIIX3_IDE, %eax
    jne 1b
    select PCI_COMMAND
    mov $IO_AND_MASTER, %al
    out %al, %dx
    select PCI_BAR4
    in %dx, %ax
    dec %ax
    mov %ax, %bx

    cli
    mov $TABLE, %di
2:  movl $BUFFER << 4, (%di)
    movl $0, 4(%di)
    add $REGION_SIZE, %di
    cmp $TABLE + REGIONS * REGION_SIZE, %di
    jb 2b
    movl $LAST_REGION, -4(%di)
    movl $end_interrupt, IRQ14_VECTOR * 4
    mov $IRQ14_ALONE, %al
    out %al, $SLAVE_PIC + 1
    mov $BUFFER, %ax
    mov %ax, %es
    mov $CONTROL, %dx
    xor %al, %al
    out %al, %dx
    mark start
    mov $SMALL, %edi
    call read_all
    mark small
    mov $LARGE, %edi
    call read_all
    mark end
    jmp 4f

/* EDI sectors to a command, waiting for each IRQ. The table is as long as the largest needs. */
read_all:
    xor %ebp, %ebp
2:  lea MASTER_TABLE(%bx), %dx
    mov $TABLE, %eax
    out %eax, %dx
    mov $COUNT, %dx
    mov %di, %ax
    xchg %al, %ah
    out %al, %dx
    mov %ah, %al
    out %al, %dx
    mov %ebp, %ecx
    .rept 3
    inc %dx
    xor %al, %al
    out %al, %dx
    mov %cl, %al
    out %al, %dx
    shr $8, %ecx
    .endr
    inc %dx
    mov $LBA_MODE, %al
    out %al, %dx
    inc %dx
    mov $READ_DMA_EXT, %al
    out %al, %dx
    mov %bx, %dx
    mov $START_TO_MEMORY, %al
    out %al, %dx

    lea MASTER_STATUS(%bx), %dx
3:  sti
    hlt
    cli
    in %dx, %al
    test $INTERRUPT, %al
    jz 3b
    out %al, %dx
    mov %bx, %dx
    xor %al, %al
    out %al, %dx
    mov $STATUS, %dx
    in %dx, %al
    add %edi, %ebp
    lea -PER_REGION(%ebp), %eax
    cmp %es:0, %eax                     /* each sector but the first starts with its number */
    jne 4f
    cmp $SECTORS, %ebp
    jb 2b
    ret

end_interrupt:
    mov $EOI, %al
    out %al, $SLAVE_PIC
    out %al, $MASTER_PIC
    iret
4:  boot_sector_end
