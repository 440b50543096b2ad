/* Fills the screen as the smallest demos do: PSP:2 is nearly A000h, under a BIOS in ROM. */
    .code16
    .global paint_from_psp
paint_from_psp:
    mov $0x0013, %ax
    int $0x10
    les 0, %bp
    xor %di, %di
    mov $320 * 200, %cx
    mov $0x28, %al
    rep stosb
    mov $0x0003, %ax
    int $0x10
    ret
