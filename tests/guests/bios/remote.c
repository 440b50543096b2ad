/* Does what tests/harness/remote.py asks over the second serial port: BIOS calls, mostly. */
#include <hw/uart.h>
#include <pmode/pmode.h>

#define PORT UART_COM2
/* Not in the text that the firmware has sent to this port. */
#define GREETING 0xff

struct __attribute__((packed)) request {
    char action;
    uint32_t where;
    uint16_t size;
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

/* One access of 1, 2 or 4 bytes: to a port, or in protected mode to memory. */
static uint32_t get(bool is_port, uint32_t where, uint16_t size)
{
    if (is_port)
        return size == sizeof(uint8_t)    ? inb(where)
               : size == sizeof(uint16_t) ? inw(where)
                                          : inl(where);

    volatile void *at = pointer_to(where);
    return size == sizeof(uint8_t)    ? *(volatile uint8_t *)at
           : size == sizeof(uint16_t) ? *(volatile uint16_t *)at
                                      : *(volatile uint32_t *)at;
}

static void set_port(uint16_t port, uint16_t size, uint32_t value)
{
    if (size == sizeof(uint8_t))
        outb(port, value);
    else if (size == sizeof(uint16_t))
        outw(port, value);
    else
        outl(port, value);
}

static void set_memory(volatile void *at, uint16_t size, uint32_t value)
{
    if (size == sizeof(uint8_t))
        *(volatile uint8_t *)at = value;
    else if (size == sizeof(uint16_t))
        *(volatile uint16_t *)at = value;
    else
        *(volatile uint32_t *)at = value;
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
        case 'S':
            take_all(&value, sizeof(value));
            set_memory(pointer_to(request.where), request.size, value);
            break;
        case 'O':
            take_all(&value, sizeof(value));
            set_port(request.where, request.size, value);
            break;
        case 'G':
        case 'I':
            value = get(request.action == 'I', request.where, request.size);
            for (; request.size--; value >>= 8)
                give(value);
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
