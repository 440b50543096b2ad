/* Reports the time-stamp counter at its start, and then how much memory it may use. */
#include "mark.inc"

#define SMAP       0x534d4150
#define ENTRY      0x8000
#define ENTRY_SIZE 20
#define USABLE     1

    boot_sector_start
    rdtsc
    mov %eax, %ebp
    report first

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

    report usable
    boot_sector_end
