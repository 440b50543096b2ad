#include "assist/devices/vga/dac.h"

/* Red, green and blue pass through one port in turn. Returns true after blue. */
static bool next_part(struct vga_dac *dac)
{
    dac->part = (dac->part + 1) % sizeof(dac->written);
    return !dac->part;
}

uint8_t dac_port_read(struct vga_dac *dac, uint16_t port)
{
    if (port == VGA_DAC_MASK)
        return dac->mask;
    if (port == VGA_DAC_STATE)
        return dac->state;
    if (port == VGA_DAC_WRITE_INDEX)
        return dac->write_index;

    struct dac_entry colour = dac->colours[dac->read_index];
    uint8_t level = (uint8_t[]){colour.red, colour.green, colour.blue}[dac->part];
    dac->read_index += next_part(dac);
    return level;
}

void dac_port_write(struct vga_dac *dac, uint16_t port, uint8_t value, unsigned bits)
{
    if (port == VGA_DAC_MASK) {
        dac->mask = value;
    } else if (port == VGA_DAC_DATA) {
        dac->written[dac->part] = value % (1U << bits);
        if (next_part(dac))
            dac->colours[dac->write_index++] =
                (struct dac_entry){dac->written[0], dac->written[1], dac->written[2], 0};
    } else {
        *(port == VGA_DAC_READ_INDEX ? &dac->read_index : &dac->write_index) = value;
        dac->state = port == VGA_DAC_READ_INDEX ? DAC_STATE_READING : 0;
        dac->part = 0;
    }
}
