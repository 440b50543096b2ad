/*
 * Hooks the keyboard's IRQ in three modes, and prints the bytes up to Esc's release. Then it prints
 * how far the BIOS's mouse moves until a click. With an argument it does only that.
 */
#include <hw/ps2.h>
#include <hw/uart.h>
#include <pmode/pmode.h>

#define KEYBOARD_VECTOR 0x09
#define ESCAPE_RELEASED 0x81

/* What tests/stager/input.c is to do. */
#define WANTS_KEYS  1
#define WANTS_MOUSE 2

/* In hooks_handlers.S. */
extern const char keyboard_hook[], mouse_handler[];

volatile uint8_t bytes[256], byte_count;
struct far_pointer bios_handler;
volatile int16_t mouse_x, mouse_y;
volatile uint8_t buttons, buttons_seen;

static void listen(const char *mode)
{
    byte_count = 0;
    printf("%s>", mode);
    outb(UART_COM1 + UART_SCRATCH, WANTS_KEYS);
    enable_interrupts();
    while (!byte_count || bytes[byte_count - 1] != ESCAPE_RELEASED)
        halt();
    for (unsigned i = 0; i < byte_count; i++)
        printf(" %02X", bytes[i]);
}

static int hook_the_bios(void)
{
    struct real_registers call;

    bios_handler = real_vector(KEYBOARD_VECTOR);
    real_set_vector(KEYBOARD_VECTOR,
                    (struct far_pointer){(uintptr_t)keyboard_hook, program_segment()});
    listen(cpu_mode() == MODE_V86 ? "v86" : "real");
    real_set_vector(KEYBOARD_VECTOR, bios_handler);
    printf(", keys");
    do {
        call = (struct real_registers){.ah = 0x10};
        real_interrupt(0x16, &call);
        printf(" %04X", call.ax);
    } while (call.al != '\033');
    printf("\n");
    return 0;
}

static void on_key(__attribute__((unused)) struct interrupt_frame *frame)
{
    bytes[byte_count++] = inb(PS2_DATA);
}

static int in_protected_mode(void)
{
    irq_set(IRQ_KEYBOARD, on_key);
    listen("protected");
    printf("\n");
    return 0;
}

static int in_v86_mode(void)
{
    return v86_run(hook_the_bios, NULL);
}

static bool ask_mouse(uint8_t function, uint16_t bx)
{
    return !real_interrupt(
        0x15,
        &(struct real_registers){.ah = 0xc2, .al = function, .bx = bx, .es = program_segment()});
}

static int follow_mouse(void)
{
    if (!ask_mouse(0x05, 3 << 8) || !ask_mouse(0x07, (uintptr_t)mouse_handler) ||
        !ask_mouse(0x00, 1 << 8))
        return 1;
    printf("mouse>");
    outb(UART_COM1 + UART_SCRATCH, WANTS_MOUSE);
    while (!buttons_seen || buttons)
        halt();
    printf(" %d %d, buttons %u\n", mouse_x, mouse_y, buttons_seen);
    return !ask_mouse(0x00, 0);
}

int main(int argc, __attribute__((unused)) char **argv)
{
    if (argc == 1) {
        hook_the_bios();
        pmode_run(in_protected_mode);
        pmode_run(in_v86_mode);
    }
    return follow_mouse();
}
