#include "assist/devices/i8259.h"

#define ICW1_SNGL 0x02
#define ICW1_LTIM 0x08
#define ICW4_AEOI 0x02
#define ICW4_SFNM 0x10
#define ICW2      (1 << 2)
#define ICW3      (1 << 3)
#define ICW4      (1 << 4)

#define OCW2_R      0x80
#define OCW2_SL     0x40
#define OCW2_EOI    0x20
#define IS_OCW3     0x08
#define OCW3_RIS    0x01
#define OCW3_RR     0x02
#define OCW3_P      0x04
#define OCW3_SMM    0x20
#define OCW3_ESMM   0x40
#define POLL_HAS_IR 0x80

#define NO_LINE PIC_LINES

void i8259_reset(struct i8259 *pics, uint16_t masks)
{
    pics->master = (struct i8259_chip){.imr = masks, .vector = PIC_BIOS_MASTER_VECTOR};
    pics->slave = (struct i8259_chip){.imr = masks >> PIC_LINES, .vector = PIC_BIOS_SLAVE_VECTOR};
}

static unsigned most_urgent_of(const struct i8259_chip *chip, uint8_t lines)
{
    for (unsigned rank = 0; lines && rank < PIC_LINES; rank++)
        if (lines >> (chip->most_urgent + rank) % PIC_LINES & 1)
            return (chip->most_urgent + rank) % PIC_LINES;
    return NO_LINE;
}

static uint8_t counted_in_service(const struct i8259_chip *chip)
{
    return chip->special_mask ? chip->isr & ~chip->imr : chip->isr;
}

/* A request wins if no line as urgent is in service. */
static unsigned winner(const struct i8259_chip *chip)
{
    uint8_t requests = chip->irr & ~chip->imr, serving = counted_in_service(chip);
    unsigned line = most_urgent_of(chip, requests | serving);

    if (chip->special_fully_nested)
        serving &= ~(1 << IRQ_CASCADE);
    return (requests & ~serving) >> line & 1 ? line : NO_LINE;
}

static void set_line(struct i8259_chip *chip, unsigned line, bool level)
{
    uint8_t bit = 1 << line;

    if (level) {
        chip->irr |= bit & ~chip->lines;
        chip->lines |= bit;
    } else {
        chip->irr &= ~bit;
        chip->lines &= ~bit;
    }
}

static void follow_slave(struct i8259 *pics)
{
    set_line(&pics->master, IRQ_CASCADE, winner(&pics->slave) != NO_LINE);
}

void i8259_set_line(struct i8259 *pics, unsigned irq, bool level)
{
    set_line(irq < PIC_LINES ? &pics->master : &pics->slave, irq % PIC_LINES, level);
    follow_slave(pics);
}

inline bool i8259_interrupts(const struct i8259 *pics)
{
    return pics->master.irr & ~pics->master.imr && winner(&pics->master) != NO_LINE;
}

static unsigned take_winner(struct i8259 *pics, struct i8259_chip *chip)
{
    unsigned line = winner(chip);

    if (line == NO_LINE)
        return line;
    if (!chip->is_level_triggered)
        chip->irr &= ~(1 << line);
    if (!chip->auto_eoi)
        chip->isr |= 1 << line;
    else if (chip->rotates_on_auto_eoi)
        chip->most_urgent = (line + 1) % PIC_LINES;
    /* The slave's INT pin drops for a moment, so that its next request is a new edge. */
    if (chip == &pics->slave) {
        set_line(&pics->master, IRQ_CASCADE, false);
        follow_slave(pics);
    }
    return line;
}

uint8_t i8259_acknowledge(struct i8259 *pics)
{
    struct i8259_chip *chip = &pics->master;
    unsigned line = take_winner(pics, chip);

    if (line == IRQ_CASCADE)
        line = take_winner(pics, chip = &pics->slave);
    return chip->vector + (line == NO_LINE ? IRQ_SPURIOUS_MASTER : line);
}

static struct i8259_chip *chip_at(struct i8259 *pics, uint16_t port)
{
    return port < PIC_SLAVE_COMMAND ? &pics->master : &pics->slave;
}

static bool is_data_port(uint16_t port)
{
    return port == PIC_MASTER_DATA || port == PIC_SLAVE_DATA;
}

uint8_t i8259_read(struct i8259 *pics, uint16_t port)
{
    struct i8259_chip *chip = chip_at(pics, port);

    if (chip->is_polled) {
        unsigned line = take_winner(pics, chip);

        chip->is_polled = false;
        return line == NO_LINE ? 0 : POLL_HAS_IR | line;
    }
    if (is_data_port(port))
        return chip->imr;
    return chip->reads_isr ? chip->isr : chip->irr;
}

/* A line that is high already must fall and rise again to count. */
static void take_icw1(struct i8259_chip *chip, uint8_t icw1)
{
    *chip = (struct i8259_chip){
        .lines = chip->lines,
        .irr = icw1 & ICW1_LTIM ? chip->lines : 0,
        .vector = chip->vector,
        .is_level_triggered = icw1 & ICW1_LTIM,
        .icws_to_come =
            ICW2 | (icw1 & ICW1_SNGL ? 0 : ICW3) | (icw1 & PIC_ICW1_WITH_ICW4 ? ICW4 : 0),
    };
}

/* ICW3 changes nothing: the board has wired the slave to IR2. */
static void take_icw(struct i8259_chip *chip, uint8_t value, bool is_master)
{
    uint8_t which = chip->icws_to_come & -chip->icws_to_come;

    chip->icws_to_come &= ~which;
    if (which == ICW2) {
        chip->vector = value - value % PIC_LINES;
    } else if (which == ICW4) {
        chip->auto_eoi = value & ICW4_AEOI;
        chip->special_fully_nested = is_master && value & ICW4_SFNM;
    }
}

static void take_ocw2(struct i8259_chip *chip, uint8_t ocw2)
{
    if (!(ocw2 & (OCW2_SL | OCW2_EOI))) {
        chip->rotates_on_auto_eoi = ocw2 & OCW2_R;
        return;
    }

    unsigned line =
        ocw2 & OCW2_SL ? ocw2 % PIC_LINES : most_urgent_of(chip, counted_in_service(chip));
    if (ocw2 & OCW2_EOI)
        chip->isr &= ~(1 << line);
    if (ocw2 & OCW2_R && line != NO_LINE)
        chip->most_urgent = (line + 1) % PIC_LINES;
}

static void take_ocw3(struct i8259_chip *chip, uint8_t ocw3)
{
    chip->is_polled = ocw3 & OCW3_P;
    if (ocw3 & OCW3_RR)
        chip->reads_isr = ocw3 & OCW3_RIS;
    if (ocw3 & OCW3_ESMM)
        chip->special_mask = ocw3 & OCW3_SMM;
}

void i8259_write(struct i8259 *pics, uint16_t port, uint8_t value)
{
    struct i8259_chip *chip = chip_at(pics, port);

    if (is_data_port(port) && chip->icws_to_come)
        take_icw(chip, value, chip == &pics->master);
    else if (is_data_port(port))
        chip->imr = value;
    else if (value & PIC_ICW1_INIT)
        take_icw1(chip, value);
    else if (value & IS_OCW3)
        take_ocw3(chip, value);
    else
        take_ocw2(chip, value);
    follow_slave(pics);
}
