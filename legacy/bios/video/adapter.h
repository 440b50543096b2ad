/*
 * The attribute registers and the DAC: a VGA's own, or those in struct picture. Each overlay gets
 * its own copy of these functions, which saves conventional memory.
 */
#pragma once

#include <contract/display.h>
#include <stddef.h>

#include "frame/far.h"
#include "frame/memory.h"
#include "frame/service.h"

static inline bool has_vga(void)
{
    return handoff.display.kind == DISPLAY_VGA;
}

#define IN_PICTURE(field) (handoff.display.picture + offsetof(struct picture, field))

static inline void picture_write(uint32_t address, uint16_t word)
{
    copy_linear(address, linear_of(&word), sizeof(word));
}

static inline uint16_t picture_read(uint32_t address)
{
    uint16_t word = 0;

    copy_linear(linear_of(&word), address, sizeof(word));
    return word;
}

/* One port takes an index and a value in turn. */
static inline void select_attribute(uint8_t index)
{
    inb(bda.crtc_port + VGA_STATUS_OFFSET);
    outb(VGA_ATTRIBUTE, index);
}

static inline uint8_t attribute_read(uint8_t index)
{
    if (!has_vga())
        return picture_read(IN_PICTURE(attributes) + index * sizeof(uint16_t));
    select_attribute(index);

    uint8_t value = inb(VGA_ATTRIBUTE_READ);
    select_attribute(ATTR_SHOW_PICTURE);
    inb(bda.crtc_port + VGA_STATUS_OFFSET);
    return value;
}

static inline void attribute_write(uint8_t index, uint8_t value)
{
    if (!has_vga()) {
        picture_write(IN_PICTURE(attributes) + index * sizeof(uint16_t), value);
        return;
    }
    select_attribute(index);
    outb(VGA_ATTRIBUTE, value);
    outb(VGA_ATTRIBUTE, ATTR_SHOW_PICTURE);
    inb(bda.crtc_port + VGA_STATUS_OFFSET);
}

static inline struct dac_entry dac_read(uint8_t index)
{
    struct dac_entry entry = {0};

    if (!handoff.display.dac_answers) {
        copy_linear(linear_of(&entry), IN_PICTURE(dac) + index * sizeof(entry), sizeof(entry));
        return entry;
    }
    outb(VGA_DAC_READ_INDEX, index);
    entry.red = inb(VGA_DAC_DATA);
    entry.green = inb(VGA_DAC_DATA);
    entry.blue = inb(VGA_DAC_DATA);
    return entry;
}

static inline void dac_write(uint8_t index, struct dac_entry entry)
{
    if (!has_vga())
        copy_linear(IN_PICTURE(dac) + index * sizeof(entry), linear_of(&entry), sizeof(entry));
    if (handoff.display.dac_answers) {
        outb(VGA_DAC_WRITE_INDEX, index);
        outb(VGA_DAC_DATA, entry.red);
        outb(VGA_DAC_DATA, entry.green);
        outb(VGA_DAC_DATA, entry.blue);
    }
}
