/*
 * Drops the keys typed so far, prompts, and prints each key's code in hex until Esc. Then it writes
 * a word straight to the screen, where no BIOS sees it, and waits for one more key.
 */
    .code16
1:  mov $0x11, %ah
    int $0x16
    jz 2f
    call read_key
    jmp 1b
2:  mov $prompt, %dx
    call print
3:  call read_key
    push %ax
    call print_hex
    pop %ax
    cmp $0x1b, %al
    jne 3b

    push $0xb800
    pop %es
    xor %di, %di
    mov $direct, %si
    mov $(prompt - direct), %cx
    mov $0x1f, %ah
4:  lodsb
    stosw
    loop 4b
    call read_key
    call print_hex
    mov $0x4c00, %ax
    int $0x21

read_key:
    mov $0x10, %ah
    int $0x16
    ret

print_hex:
    mov $digits, %bx
5:  rol $4, %ax
    mov %ax, %si
    and $0xf, %si
    mov hex(%si), %dl
    mov %dl, (%bx)
    inc %bx
    cmp $digits + 4, %bx
    jne 5b
    mov $digits, %dx
print:
    mov $0x09, %ah
    int $0x21
    ret

direct: .ascii "unseen by the BIOS"
prompt: .ascii "keys> $"
digits: .ascii "???? $"
hex:    .ascii "0123456789abcdef"
