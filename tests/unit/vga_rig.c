#include "vga_rig.h"

#include <stdlib.h>

#include "require.h"

/* IBM's values for modes 3, 4, 12h and 13h, and the last unchained. */
static const struct {
    uint8_t misc, sequencer[SEQ_REGISTERS], graphics_mode, graphics_misc, attribute_mode, panning;
    uint8_t crtc[CRTC_REGISTERS + 1];
} modes[RIG_MODES] = {
    // clang-format off
    {0x67, {3, 0, 3, 0, 2}, 0x10, 0x0e, 0x0c, 8, "\x5f\x4f\x50\x82\x55\x81\xbf\x1f\0\x4f\x2d\x0e"
                                                 "\0\0\0\0\x9c\x8e\x8f\x28\x1f\x96\xb9\xa3\xff"},
    {0x63, {3, 9, 3, 0, 2}, 0x30, 0x0f, 0x01, 0, "\x2d\x27\x28\x90\x2b\x80\xbf\x1f\0\xc1\0\0"
                                                 "\0\0\0\0\x9c\x8e\x8f\x14\0\x96\xb9\xa2\xff"},
    {0xe3, {3, 1, 15, 0, 6}, 0, 0x05, 0x01, 0, "\x5f\x4f\x50\x82\x54\x80\x0b\x3e\0\x40\0\0"
                                               "\0\0\0\0\xea\x8c\xdf\x28\0\xe7\x04\xe3\xff"},
    {0x63, {3, 1, 15, 0, 14}, 0x40, 0x05, 0x41, 0, "\x5f\x4f\x50\x82\x54\x80\xbf\x1f\0\x41\0\0"
                                                   "\0\0\0\0\x9c\x8e\x8f\x28\x40\x96\xb9\xa3\xff"},
    {0x63, {3, 1, 15, 0, 6}, 0x40, 0x05, 0x41, 0, "\x5f\x4f\x50\x82\x54\x80\xbf\x1f\0\x41\0\0"
                                                  "\0\0\0\0\x9c\x8e\x8f\x28\0\x96\xb9\xe3\xff"},
    // clang-format on
};

struct rig *new_rig(void)
{
    struct rig *rig = calloc(1, sizeof(*rig));
    struct vga_setup setup = {malloc(VGA_MEMORY_SIZE), calloc(RIG_BANKS, DISPI_BANK_SIZE),
                              RIG_BANKS * DISPI_BANK_SIZE, RIG_WIDTH, RIG_HEIGHT};

    REQUIRE(rig && setup.planes && setup.linear);
    vga_reset(&rig->vga, &setup, 0);
    return rig;
}

void free_rig(struct rig *rig)
{
    free(rig->vga.setup.planes);
    free(rig->vga.setup.linear);
    free(rig);
}

void rig_out(struct rig *rig, uint16_t port, uint8_t value)
{
    vga_port_write(&rig->vga, port, value, rig->now);
    vga_window(&rig->vga);
}

uint8_t rig_in(struct rig *rig, uint16_t port)
{
    return vga_port_read(&rig->vga, port, rig->now);
}

void rig_set(struct rig *rig, uint16_t group, uint8_t index, uint16_t value)
{
    if (group == DISPI_INDEX) {
        vga_dispi_write(&rig->vga, DISPI_INDEX, index);
        vga_dispi_write(&rig->vga, DISPI_DATA, value);
    } else if (group == VGA_ATTRIBUTE) {
        rig_in(rig, VGA_COLOUR_CRTC + VGA_STATUS_OFFSET);
        rig_out(rig, group, index | ATTR_SHOW_PICTURE);
        rig_out(rig, group, value);
    } else {
        rig_out(rig, group, index);
        rig_out(rig, group + 1, value);
    }
}

void rig_set_mode(struct rig *rig, enum rig_mode mode)
{
    const uint8_t graphics[GFX_REGISTERS] = {
        [GFX_MODE] = modes[mode].graphics_mode, modes[mode].graphics_misc, VGA_ALL_PLANES, 0xff};

    rig_set(rig, DISPI_INDEX, DISPI_ENABLE, 0);
    rig_out(rig, VGA_MISC_WRITE, modes[mode].misc);
    for (unsigned i = 0; i < SEQ_REGISTERS; i++)
        rig_set(rig, VGA_SEQUENCER, i, modes[mode].sequencer[i]);
    rig_set(rig, VGA_COLOUR_CRTC, CRTC_V_SYNC_END, 0);
    for (unsigned i = 0; i < CRTC_REGISTERS; i++)
        rig_set(rig, VGA_COLOUR_CRTC, i, modes[mode].crtc[i]);
    for (unsigned i = 0; i < GFX_REGISTERS; i++)
        rig_set(rig, VGA_GRAPHICS, i, graphics[i]);
    for (unsigned i = 0; i < TEXT_COLOURS; i++)
        rig_set(rig, VGA_ATTRIBUTE, i, i);
    rig_set(rig, VGA_ATTRIBUTE, ATTR_MODE, modes[mode].attribute_mode);
    rig_set(rig, VGA_ATTRIBUTE, ATTR_PLANES, VGA_ALL_PLANES);
    rig_set(rig, VGA_ATTRIBUTE, ATTR_PANNING, modes[mode].panning);
    rig_out(rig, VGA_DAC_WRITE_INDEX, 0);
    for (unsigned i = 0; i < DAC_COLOURS; i++) {
        rig_out(rig, VGA_DAC_DATA, i % 64);
        rig_out(rig, VGA_DAC_DATA, i / 64);
        rig_out(rig, VGA_DAC_DATA, 0);
    }
}

static uint8_t *mapped_byte(struct rig *rig, uint32_t address)
{
    struct vga_window window = vga_window(&rig->vga);

    return address - window.address < window.size ? window.memory + (address - window.address)
                                                  : NULL;
}

bool rig_is_mapped(struct rig *rig, uint32_t address)
{
    return mapped_byte(rig, address);
}

void rig_store(struct rig *rig, uint32_t address, uint8_t value)
{
    uint8_t *byte = mapped_byte(rig, address);

    rig->traps += !byte;
    if (byte)
        *byte = value;
    else
        vga_memory_write(&rig->vga, address, &value, 1);
}

uint8_t rig_load(struct rig *rig, uint32_t address)
{
    uint8_t *byte = mapped_byte(rig, address), value;

    if (byte)
        return *byte;
    rig->traps++;
    vga_memory_read(&rig->vga, address, &value, 1);
    return value;
}
