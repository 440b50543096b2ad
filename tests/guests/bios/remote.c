/* Does what tests/harness/remote.py asks over the second serial port: BIOS calls, mostly. */
#include <hw/uart.h>
#include <pmode/pmode.h>

#define PORT UART_COM2
/* Not in the text that the firmware has sent to this port. */
#define GREETING 0xff

struct __attribute__((packed)) request {
    char action;
    uint32_t where;
    uint16_t size; /* or a value */
};

static uint8_t take(void)
{
    while (!uart_shows(PORT, UART_DATA_READY))
        spin_hint();
    return inb(PORT + UART_DATA);
}

static void give(uint8_t byte)
{
    while (!uart_send(PORT, byte))
        continue;
}

static void take_all(void *to, size_t size)
{
    for (uint8_t *next = to; size--;)
        *next++ = take();
}

static void call_bios(uint8_t vector)
{
    struct real_registers regs;

    take_all(&regs, sizeof(regs));
    real_interrupt(vector, &regs);
    for (size_t i = 0; i < sizeof(regs); i++)
        give(((uint8_t *)&regs)[i]);
}

static uint8_t peek(uint32_t address)
{
    if (cpu_mode() == MODE_PROTECTED32)
        return *(volatile uint8_t *)pointer_to(address);
    return far_read8(address >> 4, address % 16);
}

static void poke(uint32_t address, uint8_t value)
{
    if (cpu_mode() == MODE_PROTECTED32)
        *(volatile uint8_t *)pointer_to(address) = value;
    else
        far_write8(address >> 4, address % 16, value);
}

static int serve(void);

static int serve_in_v86(void)
{
    return v86_run(serve, NULL);
}

static int serve(void)
{
    uint32_t value;

    for (struct request request;;) {
        give(cpu_mode());
        take_all(&request, sizeof(request));
        switch (request.action) {
        case 'C':
            call_bios(request.where);
            break;
        case 'R':
            while (request.size--)
                give(peek(request.where++));
            break;
        case 'W':
            while (request.size--)
                poke(request.where++, take());
            break;
        case 'F':
            for (value = take(); request.size--;)
                poke(request.where++, value);
            break;
        case 'D':
            take_all(&value, sizeof(value));
            *(volatile uint32_t *)pointer_to(request.where) = value;
            break;
        case 'I':
            give(inb(request.where));
            break;
        case 'O':
            outb(request.where, request.size);
            break;
        case 'P':
            pmode_run(serve);
            break;
        case 'V':
            pmode_run(serve_in_v86);
            break;
        default:
            return 0;
        }
    }
}

int main(void)
{
    outb(PORT + UART_LINE_CONTROL, UART_LINE_8N1);
    outb(PORT + UART_FIFO_CONTROL, UART_FIFO_ENABLE | UART_FIFO_TRIGGER_14);
    give(GREETING);
    return serve();
}
