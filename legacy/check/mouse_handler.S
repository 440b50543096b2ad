/* The BIOS far-calls this with a packet on the stack, and with nothing of C's world set up. */
#define Y      8
#define X      10
#define STATUS 12

    .code16
    .text
    .global mouse_handler
mouse_handler:
    push %bp
    mov %sp, %bp
    push %ax
    mov STATUS(%bp), %al
    or %al, %cs:mouse_buttons
    mov X(%bp), %al
    or Y(%bp), %al
    or %al, %cs:mouse_motion
    pop %ax
    pop %bp
    lret
