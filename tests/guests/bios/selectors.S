/* A flat Multiboot kernel that prints its six selectors, each as the digit of its GDT entry. */
#define LOAD_ADDRESS 0x100000
#define HEADER_MAGIC 0x1badb002
#define HAS_ADDRESSES 0x10000
#define COM1 0x3f8

header:
    .long HEADER_MAGIC, HAS_ADDRESSES, -(HEADER_MAGIC + HAS_ADDRESSES)
    .long LOAD_ADDRESS, LOAD_ADDRESS, 0, 0, LOAD_ADDRESS + start - header

start:
    mov $COM1, %dx
    .irp register, cs, ds, es, fs, gs, ss
    mov %\register, %eax
    shr $3, %eax
    add $'0', %al
    out %al, %dx
    .endr
    mov $'.', %al
    out %al, %dx
1:  hlt
    jmp 1b
