/* int 14h and int 17h: the serial and parallel ports that the BDA lists. */
#include <hw/uart.h>

#include "frame/clock.h"
#include "frame/service.h"
#include "report/report.h"

enum serial_function {
    SERIAL_INITIALISE,
    SERIAL_SEND,
    SERIAL_RECEIVE,
    SERIAL_STATUS
};
#define SERIAL_RATE_SHIFT 5 /* in AL; the bits below are the UART's line control */
#define SERIAL_SLOWEST    110
#define SERIAL_RATE_STEP  75 /* the other rates are this, doubled so many times */
#define SERIAL_ERRORS     0x1e
#define SERIAL_TIMED_OUT  0x80

enum printer_function {
    PRINTER_SEND,
    PRINTER_INITIALISE,
    PRINTER_GET_STATUS
};
enum printer_register {
    PRINTER_DATA,
    PRINTER_STATUS,
    PRINTER_CONTROL
};
#define PRINTER_STROBE     0x01
#define PRINTER_NOT_RESET  0x04
#define PRINTER_SELECTED   0x08
#define PRINTER_READY      0x80
#define PRINTER_LINES      0xf8
#define PRINTER_ACTIVE_LOW 0x48 /* "acknowledge" and "error" */
#define PRINTER_TIMED_OUT  0x01
#define PULSE_MICROSECONDS 50

#define MICROSECONDS_PER_SECOND 1000000

static bool wait_for(uint16_t port, uint8_t bit, uint32_t seconds)
{
    for (uint32_t start = clock_microseconds(); !(inb(port) & bit); allow_interrupts())
        if (clock_microseconds() - start > seconds * MICROSECONDS_PER_SECOND)
            return false;
    return true;
}

static void initialise_serial(uint16_t port, uint8_t setting)
{
    unsigned step = setting >> SERIAL_RATE_SHIFT;
    uint16_t divisor = UART_MAX_RATE / (step ? SERIAL_RATE_STEP << step : SERIAL_SLOWEST);

    /* DOS sets every port to 2400 baud as it starts. Someone may be watching this one. */
    if (port == handoff.hardware.serial_port)
        return;
    outb(port + UART_LINE_CONTROL, UART_LINE_DIVISOR);
    outb(port + UART_DIVISOR_LOW, divisor);
    outb(port + UART_DIVISOR_HIGH, divisor >> 8);
    outb(port + UART_LINE_CONTROL, setting % (1 << SERIAL_RATE_SHIFT));
    outb(port + UART_MODEM_CONTROL, UART_MODEM_DTR | UART_MODEM_RTS);
}

void serial_service(struct regs *regs)
{
    bool exists =
        regs->dx < sizeof(bda.serial_ports) / sizeof(uint16_t) && bda.serial_ports[regs->dx];

    if (regs->ah > SERIAL_STATUS)
        name_unsupported(regs, SERIAL_VECTOR);
    if (!exists || regs->ah > SERIAL_STATUS) {
        set_status(regs, SERIAL_TIMED_OUT);
        return;
    }

    uint16_t port = bda.serial_ports[regs->dx], status = port + UART_LINE_STATUS;
    uint8_t function = regs->ah, seconds = bda.serial_timeouts[regs->dx];
    set_carry(regs, false);
    if (function == SERIAL_INITIALISE)
        initialise_serial(port, regs->al);
    if (function == SERIAL_INITIALISE || function == SERIAL_STATUS) {
        regs->ah = inb(status);
        regs->al = inb(port + UART_MODEM_STATUS);
    } else if (!wait_for(status, function == SERIAL_SEND ? UART_ROOM_TO_SEND : UART_DATA_READY,
                         seconds)) {
        regs->ah = inb(status) | SERIAL_TIMED_OUT;
    } else if (function == SERIAL_SEND) {
        regs->ah = inb(status);
        outb(port + UART_DATA, regs->al);
    } else {
        regs->ah = inb(status) & SERIAL_ERRORS;
        regs->al = inb(port + UART_DATA);
    }
}

static void pulse(uint16_t port, uint8_t line)
{
    const uint8_t resting = PRINTER_NOT_RESET | PRINTER_SELECTED;

    outb(port + PRINTER_CONTROL, resting ^ line);
    for (unsigned left = PULSE_MICROSECONDS; left; left--)
        io_delay();
    outb(port + PRINTER_CONTROL, resting);
}

void printer_service(struct regs *regs)
{
    bool exists =
        regs->dx < sizeof(bda.parallel_ports) / sizeof(uint16_t) && bda.parallel_ports[regs->dx];

    if (regs->ah > PRINTER_GET_STATUS)
        name_unsupported(regs, PRINTER_VECTOR);
    if (!exists || regs->ah > PRINTER_GET_STATUS) {
        set_status(regs, PRINTER_TIMED_OUT);
        return;
    }

    uint16_t port = bda.parallel_ports[regs->dx];
    bool in_time = true;
    if (regs->ah == PRINTER_INITIALISE) {
        pulse(port, PRINTER_NOT_RESET);
    } else if (regs->ah == PRINTER_SEND) {
        outb(port + PRINTER_DATA, regs->al);
        in_time = wait_for(port + PRINTER_STATUS, PRINTER_READY, bda.parallel_timeouts[regs->dx]);
        if (in_time)
            pulse(port, PRINTER_STROBE);
    }
    regs->ah = ((inb(port + PRINTER_STATUS) & PRINTER_LINES) ^ PRINTER_ACTIVE_LOW) |
               (in_time ? 0 : PRINTER_TIMED_OUT);
    set_carry(regs, false);
}
