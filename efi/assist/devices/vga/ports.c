/* The registers. */
#include "assist/devices/vga/beam.h"
#include "assist/devices/vga/dac.h"
#include "assist/devices/vga/dispi.h"
#include "assist/devices/vga/planes.h"
#include "assist/devices/vga/window.h"
#include "text/bytes.h"

#define DATA(index_port) ((index_port) + 1)
#define STATUS_1         (VGA_COLOUR_CRTC + VGA_STATUS_OFFSET)
#define NO_PORT          0
#define PORT_GROUP       0xfff0

#define SEQUENCER_INDEX_BITS 0x07
#define GRAPHICS_INDEX_BITS  0x0f
#define ATTRIBUTE_INDEX_BITS 0x1f
#define PALETTE_BITS         0x3f

/* Not in IBM's manual, but in its chip. Programs that save the VGA's state read them. */
#define CRTC_LATCH           0x22
#define CRTC_ATTRIBUTE_STATE 0x24
#define STATE_WANTS_VALUE    0x80

/* The bits that exist. The others read as 0. */
static const uint8_t sequencer_bits[SEQ_REGISTERS] = {0x03, 0x3d, 0x0f, 0x3f, 0x0e};
static const uint8_t graphics_bits[GFX_REGISTERS] = {0x0f, 0x0f, 0x0f, 0x1f, 0x03,
                                                     0x7b, 0x0f, 0x0f, 0xff};
static const uint8_t attribute_bits[ATTR_REGISTERS - ATTR_MODE] = {0xef, 0xff, 0x3f, 0x0f, 0x0f};

void vga_reset(struct vga *vga, const struct vga_setup *setup, uint64_t now)
{
    /* The setup is never cleared: another processor may be looking. */
    vga->setup = *setup;
    memset(&vga->misc, 0, sizeof(*vga) - offsetof(struct vga, misc));
    vga->misc = MISC_COLOUR_PORTS | MISC_MEMORY_ON;
    vga->enable = true;
    vga->dac.mask = UINT8_MAX;
    vga->step = sizeof(uint16_t);
    vga->lit_at = now;
    dispi_reset(vga);
    memset(vga->setup.planes, 0, VGA_MEMORY_SIZE);
}

/* The CRT controller answers at 3Bxh or at 3Dxh. This gives its ports as 3Dxh in both cases. */
static uint16_t decode(const struct vga *vga, uint16_t port)
{
    const uint16_t to_colour = VGA_COLOUR_CRTC - VGA_MONO_CRTC;

    if (vga->misc & MISC_COLOUR_PORTS)
        return port;
    if ((port & PORT_GROUP) == (VGA_MONO_CRTC & PORT_GROUP))
        return port + to_colour;
    return (port & PORT_GROUP) == (VGA_COLOUR_CRTC & PORT_GROUP) ? NO_PORT : port;
}

static uint8_t read_in_group(const uint8_t *registers, size_t count, uint8_t index)
{
    return index < count ? registers[index] : 0;
}

static uint8_t read_crtc(const struct vga *vga)
{
    if (vga->crtc_index == CRTC_LATCH)
        return vga->latches >> vga->graphics[GFX_READ_PLANE] * BYTE_BITS;
    if (vga->crtc_index == CRTC_ATTRIBUTE_STATE)
        return vga->attribute_wants_value ? STATE_WANTS_VALUE : 0;
    return read_in_group(vga->crtc, CRTC_REGISTERS, vga->crtc_index);
}

uint8_t vga_port_read(struct vga *vga, uint16_t port, uint64_t now)
{
    switch (decode(vga, port)) {
    case STATUS_1:
        vga->attribute_wants_value = false;
        return beam_status(vga, now);
    case VGA_ATTRIBUTE:
        return vga->attribute_index;
    case VGA_ATTRIBUTE_READ:
        return read_in_group(vga->attributes, ATTR_REGISTERS,
                             vga->attribute_index & ATTRIBUTE_INDEX_BITS);
    case VGA_STATUS_0:
        return 0;
    case VGA_ENABLE:
        return vga->enable;
    case VGA_SEQUENCER:
        return vga->sequencer_index;
    case DATA(VGA_SEQUENCER):
        return read_in_group(vga->sequencer, SEQ_REGISTERS, vga->sequencer_index);
    case VGA_DAC_MASK ... VGA_DAC_DATA:
        return dac_port_read(&vga->dac, port);
    case VGA_FEATURE_READ:
        return vga->feature;
    case VGA_MISC_READ:
        return vga->misc;
    case VGA_GRAPHICS:
        return vga->graphics_index;
    case DATA(VGA_GRAPHICS):
        return read_in_group(vga->graphics, GFX_REGISTERS, vga->graphics_index);
    case VGA_COLOUR_CRTC:
        return vga->crtc_index;
    case DATA(VGA_COLOUR_CRTC):
        return read_crtc(vga);
    default:
        return PORT_FLOATING;
    }
}

static void write_attribute(struct vga *vga, uint8_t value)
{
    unsigned index = vga->attribute_index & ATTRIBUTE_INDEX_BITS;

    if (!vga->attribute_wants_value)
        vga->attribute_index = value & (ATTRIBUTE_INDEX_BITS | ATTR_SHOW_PICTURE);
    else if (index < ATTR_REGISTERS)
        vga->attributes[index] =
            value & (index < ATTR_MODE ? PALETTE_BITS : attribute_bits[index - ATTR_MODE]);
    vga->attribute_wants_value = !vga->attribute_wants_value;
}

static void write_sequencer(struct vga *vga, unsigned index, uint8_t value)
{
    if (index >= SEQ_REGISTERS)
        return;
    vga->sequencer[index] = value & sequencer_bits[index];
    vga->font_version++;
    if (index == SEQ_MEMORY)
        window_note_mode_set(vga);
}

static void write_graphics(struct vga *vga, unsigned index, uint8_t value)
{
    if (index >= GFX_REGISTERS)
        return;
    vga->graphics[index] = value & graphics_bits[index];
    if (index == GFX_READ_PLANE)
        window_note_read_plane(vga);
    if (index == GFX_MISC)
        window_note_mode_set(vga);
}

static void write_crtc(struct vga *vga, unsigned index, uint8_t value, uint64_t now)
{
    uint8_t writable = UINT8_MAX;

    if (index >= CRTC_REGISTERS)
        return;
    if (index <= CRTC_OVERFLOW && vga->crtc[CRTC_V_SYNC_END] & V_SYNC_PROTECT)
        writable = index == CRTC_OVERFLOW ? OVERFLOW_SPLIT_BIT_8 : 0;
    if (index == CRTC_START_ADDRESS || index == CRTC_START_ADDRESS + 1)
        beam_hold_start_address(vga, now);
    vga->crtc[index] = (value & writable) | (vga->crtc[index] & ~writable);
    planes_rearrange(vga);
}

void vga_port_write(struct vga *vga, uint16_t port, uint8_t value, uint64_t now)
{
    vga->beam.has_read = vga->beam.is_waiting = false;
    if (beam_is_lit(vga))
        vga->lit_at = now;

    switch (decode(vga, port)) {
    case VGA_ATTRIBUTE:
        write_attribute(vga, value);
        break;
    case VGA_MISC_WRITE:
        vga->misc = value;
        break;
    case VGA_ENABLE:
        vga->enable = value & 1;
        break;
    case VGA_SEQUENCER:
        vga->sequencer_index = value & SEQUENCER_INDEX_BITS;
        break;
    case DATA(VGA_SEQUENCER):
        write_sequencer(vga, vga->sequencer_index, value);
        break;
    case VGA_DAC_MASK ... VGA_DAC_DATA:
        dac_port_write(&vga->dac, port, value, dispi_dac_bits(vga));
        break;
    case VGA_GRAPHICS:
        vga->graphics_index = value & GRAPHICS_INDEX_BITS;
        break;
    case DATA(VGA_GRAPHICS):
        write_graphics(vga, vga->graphics_index, value);
        break;
    case VGA_COLOUR_CRTC:
        vga->crtc_index = value;
        break;
    case DATA(VGA_COLOUR_CRTC):
        write_crtc(vga, vga->crtc_index, value, now);
        break;
    case STATUS_1:
        vga->feature = value;
        break;
    default:
        break;
    }
}
