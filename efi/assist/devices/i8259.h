/* A PC's two cascaded interrupt controllers, after Intel's 8259A datasheet. */
#pragma once

#include <hw/pic.h>

struct i8259_chip {
    uint8_t lines; /* as they stand now */
    uint8_t irr, isr, imr;
    uint8_t vector;       /* of IR0 */
    uint8_t most_urgent;  /* the line that priority starts from */
    uint8_t icws_to_come; /* bit n is set while ICWn is awaited */
    bool is_level_triggered, auto_eoi, rotates_on_auto_eoi, special_mask, special_fully_nested;
    bool reads_isr, is_polled;
};

struct i8259 {
    struct i8259_chip master, slave;
};

/* As a BIOS leaves them. */
void i8259_reset(struct i8259 *pics, uint16_t masks);

/* At any of the four ports. */
uint8_t i8259_read(struct i8259 *pics, uint16_t port);
void i8259_write(struct i8259 *pics, uint16_t port, uint8_t value);

void i8259_set_line(struct i8259 *pics, unsigned irq, bool level);

/* The INT pin, and the processor's answer to it, which gives the vector. */
bool i8259_interrupts(const struct i8259 *pics);
uint8_t i8259_acknowledge(struct i8259 *pics);

/* A bit for each IRQ. */
static inline uint16_t i8259_requests(const struct i8259 *pics)
{
    return pics->slave.irr << PIC_LINES | pics->master.irr;
}

static inline uint16_t i8259_in_service(const struct i8259 *pics)
{
    return pics->slave.isr << PIC_LINES | pics->master.isr;
}

static inline uint16_t i8259_masks(const struct i8259 *pics)
{
    uint8_t of_slave = pics->master.imr >> IRQ_CASCADE & 1 ? UINT8_MAX : pics->slave.imr;

    return of_slave << PIC_LINES | pics->master.imr;
}
