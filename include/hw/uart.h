/* The 16550 serial port. Registers are offsets from the port's base. */
#pragma once

#include <stdbool.h>
#include <x86/cpu.h>
#include <x86/io.h>

#define UART_COM1 0x3f8
#define UART_COM2 0x2f8
#define UART_COM3 0x3e8
#define UART_COM4 0x2e8

#define UART_DATA             0
#define UART_INTERRUPT_ENABLE 1
#define UART_FIFO_CONTROL     2
#define UART_LINE_CONTROL     3
#define UART_MODEM_CONTROL    4
#define UART_LINE_STATUS      5
#define UART_MODEM_STATUS     6
#define UART_SCRATCH          7
#define UART_DIVISOR_LOW      0
#define UART_DIVISOR_HIGH     1

#define UART_FIFO_ENABLE     0x01
#define UART_FIFO_TRIGGER_14 0xc0
#define UART_LINE_8N1        0x03
#define UART_LINE_DIVISOR    0x80
#define UART_MODEM_DTR       0x01
#define UART_MODEM_RTS       0x02
#define UART_DATA_READY      0x01
#define UART_ROOM_TO_SEND    0x20
#define UART_EVERYTHING_OUT  0x40

#define UART_MAX_RATE 115200
/* Some seconds. An emulator or a server's BMC holds the port up while its reader is behind. */
#define UART_PATIENCE_CYCLES (1ULL << 33)

static inline bool uart_shows(uint16_t port, uint8_t status)
{
    return inb(port + UART_LINE_STATUS) & status;
}

static inline bool uart_wait(uint16_t port, uint8_t status)
{
    for (uint64_t start = read_tsc(); !uart_shows(port, status);)
        if (read_tsc() - start >= UART_PATIENCE_CYCLES)
            return false;
    return true;
}

/* Returns false if the port took nothing. */
static inline bool uart_send(uint16_t port, uint8_t byte)
{
    if (!uart_wait(port, UART_ROOM_TO_SEND))
        return false;
    outb(port + UART_DATA, byte);
    return true;
}

/* For a console: a port that is stuck costs one wait, and gets bytes again once it has room. */
static inline void uart_offer(uint16_t port, uint8_t byte, bool *is_stuck)
{
    if (!*is_stuck || uart_shows(port, UART_ROOM_TO_SEND))
        *is_stuck = !uart_send(port, byte);
}
