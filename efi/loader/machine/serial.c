#include "loader/machine/serial.h"

#include <hw/uart.h>

#include "loader/firmware/console.h"
#include "text/bytes.h"

#define SCRATCH_PATTERN 0x5a

static uint16_t started_port;

static bool answers(uint16_t port)
{
    if (!port || inb(port + UART_LINE_STATUS) == PORT_FLOATING)
        return false;
    outb(port + UART_SCRATCH, SCRATCH_PATTERN);
    return inb(port + UART_SCRATCH) == SCRATCH_PATTERN;
}

static uint16_t find_port(uint16_t acpi_port)
{
    const uint16_t candidates[] = {acpi_port, UART_COM1, UART_COM2, UART_COM3, UART_COM4};

    for (size_t i = 0; i < COUNT_OF(candidates); i++)
        if (answers(candidates[i]))
            return candidates[i];
    return 0;
}

/* With a rate of 0, someone who is watching the firmware's console keeps the rate that it has. */
static uint32_t program(uint16_t port, uint32_t rate)
{
    uart_wait(port, UART_EVERYTHING_OUT);
    outb(port + UART_INTERRUPT_ENABLE, 0);
    outb(port + UART_LINE_CONTROL, UART_LINE_8N1 | UART_LINE_DIVISOR);

    uint16_t divisor = inb(port + UART_DIVISOR_HIGH) << 8 | inb(port + UART_DIVISOR_LOW);
    if (rate || !divisor)
        divisor = rate ? UART_MAX_RATE / rate : 1;
    outb(port + UART_DIVISOR_LOW, divisor);
    outb(port + UART_DIVISOR_HIGH, divisor >> 8);

    outb(port + UART_LINE_CONTROL, UART_LINE_8N1);
    outb(port + UART_FIFO_CONTROL, UART_FIFO_ENABLE);
    outb(port + UART_MODEM_CONTROL, UART_MODEM_DTR | UART_MODEM_RTS);
    return UART_MAX_RATE / divisor;
}

bool serial_start(const struct settings *settings, uint16_t acpi_port, uint16_t *port,
                  struct problem *problem)
{
    *port = 0;
    if (settings->serial_choice == SERIAL_OFF) {
        detail("serial console: off");
        return true;
    }
    if (settings->serial_choice == SERIAL_PORT && !answers(settings->serial_port))
        return refuse(problem, "serial = 0x%x: no serial port answers there",
                      settings->serial_port);

    *port = settings->serial_choice == SERIAL_PORT ? settings->serial_port : find_port(acpi_port);
    if (!*port) {
        announce("no serial port: output goes to the screen only");
        return true;
    }

    uint32_t rate = settings->serial_rate;
    started_port = *port;
    if (!rate && !console_has_serial())
        rate = UART_MAX_RATE;
    detail("serial console: port %Xh, %u baud", *port, program(*port, rate));
    return true;
}

uint16_t serial_console(const struct settings *settings)
{
    struct problem ignored;
    uint16_t port = started_port;

    if (!port)
        serial_start(settings, 0, &port, &ignored);
    return port;
}
