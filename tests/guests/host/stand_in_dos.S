/*
 * Boots from a floppy's reserved sectors, and does what a DOS would with a --dos stick, but for
 * the batch files: it runs DSSTART.COM and then DSEXIT.COM from drive 80h. In place of the tool,
 * it prints the tool's name and tail, adds 1 to the first byte of DATA.TXT, and gives code 42.
 * If that write is refused, it asks what to do, in a graphics mode.
 */
#define BOOT_CODE       0x3e
#define MORE_SECTORS    2
#define PARTITION       2048
#define PROGRAM_SEGMENT 0x1000
#define BUFFER          0x9000
#define TOOLS_CODE      42

    .code16
    .org BOOT_CODE
    xor %ax, %ax
    mov %ax, %ds
    mov %ax, %es
    mov %ax, %ss
    mov $0x7c00, %sp
    cld
    mov $0x0200 + MORE_SECTORS, %ax
    mov $0x7e00, %bx
    mov $2, %cx
    xor %dx, %dx
    int $0x13
    movl $dos, 0x21 * 4
    movl $ask, 0x24 * 4

    movl $PARTITION, sector
    call read
    movzbl BUFFER + 13, %eax
    mov %eax, per_cluster
    movzwl BUFFER + 22, %eax            /* two FATs, the reserved sectors, the root folder */
    add %ax, %ax
    add BUFFER + 14, %ax
    add $PARTITION, %ax
    mov %eax, root
    mov BUFFER + 17, %bx
    shr $4, %bx
    add %bx, %ax
    mov %eax, data
    mov $dsstart, %si

start_program:
    call find
    mov $PROGRAM_SEGMENT, %ax
    mov %ax, %es
    mov $BUFFER, %si
    mov $0x100, %di
    mov $1024, %cx
    rep movsb
    mov %ax, %ds
    mov %ax, %ss
    xor %sp, %sp
    ljmp $PROGRAM_SEGMENT, $0x100

/* Reads the start of the file whose name is at SI, from whichever folder has it. */
find:
    mov root, %eax
    mov %eax, sector
1:  call read
    mov $BUFFER, %di
2:  pusha
    mov $11, %cx
    repe cmpsb
    popa
    je 3f
    add $32, %di
    cmp $BUFFER + 1024, %di
    jb 2b
    addl $2, sector
    jmp 1b
3:  mov 28(%di), %ax
    mov %ax, size
    movzwl 26(%di), %eax
    sub $2, %eax
    imul per_cluster, %eax
    add data, %eax
    mov %eax, sector
read:
    mov $0x4200, %ax
transfer:
    movb $2, packet + 2                 /* a failure leaves 0 there */
    push %si
    mov $packet, %si
    mov $0x80, %dl
    int $0x13
    pop %si
    ret

packet:      .word 16, 2, BUFFER, 0
sector:      .long 0, 0
per_cluster: .long 0
root:        .long 0
data:        .long 0
size:        .word 0
dsstart:     .ascii "DSSTART COM"
dsexit:      .ascii "DSEXIT  COM"
command:     .ascii "DSSTART TXT"
data_file:   .ascii "DATA    TXT"
    .org 510
    .word 0xaa55

dos:
    sti
    cmp $0x4d, %ah
    jne 1f
    mov $TOOLS_CODE, %ax
    jmp succeed
1:  cmp $0x35, %ah                      /* only ever for int 24h */
    jne 1f
    les %cs:0x24 * 4, %bx
    jmp succeed
1:  cmp $0x25, %ah
    jne 1f
    mov %dx, %cs:0x24 * 4
    mov %ds, %cs:0x24 * 4 + 2
1:  pusha
    push %ds
    push %es
    cmp $0x09, %ah
    je print_string
    cmp $0x60, %ah
    je full_name
    cmp $0x4b, %ah
    je execute
    push %cs
    pop %ds
    cmp $0x4c, %ah
    je exit
    cmp $0x3f, %ah
    jne done

    push %dx
    push %es
    push %cs
    pop %es
    mov $command, %si
    call find
    pop %es
    pop %di
    mov $BUFFER, %si
    mov size, %cx
    rep movsb
done:
    pop %es
    pop %ds
    popa
succeed:
    clc
    lret $2

full_name:
    lodsb
    stosb
    test %al, %al
    jnz full_name
    jmp done

execute:
    mov 2(%bx), %di
    mov %dx, %si
1:  lodsb
    test %al, %al
    jz 2f
    call print
    jmp 1b
2:  movzbw (%di), %cx
    lea 1(%di), %si
    inc %cx                             /* with the carriage return */
3:  lodsb
    call print
    loop 3b
    mov $'\n', %al
    call print

    push %cs
    pop %ds
    push %cs
    pop %es
    mov $data_file, %si
    call find
    incb BUFFER
    mov $0x4300, %ax
    call transfer
    jnc done
    mov $0x13, %ax
    int $0x10
    xor %di, %di
    int $0x24
    jmp done

ask:
    mov $0x0f, %ah
    int $0x10
    add $'0', %al
    mov %al, %cs:mode
    push %cs
    pop %ds
    mov $question, %dx
    mov $0x09, %ah
    int $0x21
    iret
question: .ascii "Abort, Retry? in mode "
mode:     .ascii "?\r\n$"

print_string:
    mov %dx, %si
1:  lodsb
    cmp $'$', %al
    je done
    call print
    jmp 1b

exit:
    aam
    xchg %al, %ah
    add $'0' * 0x101, %ax
    movw $' ' << 8 | 3, %es:0x80
    mov %ax, %es:0x82
    movb $'\r', %es:0x84
    push %cs
    pop %es
    mov $dsexit, %si
    mov %cs, %ax
    mov %ax, %ss
    mov $0x7c00, %sp
    jmp start_program

print:
    mov $0x0e, %ah
    mov $7, %bx
    int $0x10
    ret
