/* Marks its first instruction, then reports how much memory it may use. */
#include "mark.inc"

#define SMAP       0x534d4150
#define ENTRY      0x8000
#define ENTRY_SIZE 20
#define USABLE     1

    boot_sector_start
    mark first

    xor %ebx, %ebx
    xor %ebp, %ebp
1:  mov $0xe820, %eax
    mov $SMAP, %edx
    mov $ENTRY_SIZE, %ecx
    mov $ENTRY, %di
    int $0x15
    cmpl $USABLE, 16(%di)
    jne 2f
    add 8(%di), %ebp
2:  test %ebx, %ebx
    jnz 1b

    mark usable
    mov $8, %cx
3:  rol $4, %ebp
    mov %bp, %bx
    and $0xf, %bx
    mov digits(%bx), %al
    out %al, %dx
    loop 3b
    jmp 4f
digits:
    .ascii "0123456789ABCDEF"
4:  boot_sector_end
