/* The graphics controller, which stands between the processor and the planes. */
#include "assist/devices/vga/planes.h"
#include "assist/devices/vga/window.h"

/* The four planes' bytes are worked on together, as one number. */
#define IN_EVERY_PLANE 0x01010101U
#define EVEN_PLANES    (1 << 0 | 1 << 2)
#define NOBODY_ANSWERS 0xff

/* All ones for the planes whose bit is set. */
static uint32_t expand(unsigned planes)
{
    const uint32_t bit_to_byte = 1 | 1 << 7 | 1 << 14 | 1 << 21;

    return ((planes & VGA_ALL_PLANES) * bit_to_byte & IN_EVERY_PLANE) * UINT8_MAX;
}

/* The low bits of an address that pick a plane are not part of the offset in it. */
static uint16_t offset_mask(const struct vga *vga)
{
    if (vga->sequencer[SEQ_MEMORY] & SEQ_CHAIN_4)
        return (uint16_t)-VGA_PLANES;
    return vga->graphics[GFX_MISC] & GFX_CHAIN_ODD_EVEN ? UINT16_MAX - 1 : UINT16_MAX;
}

static uint8_t read_byte(struct vga *vga, uint32_t address)
{
    const uint8_t *graphics = vga->graphics;
    uint16_t offset = address & offset_mask(vga);
    uint32_t latches = 0, plane = graphics[GFX_READ_PLANE];

    for (unsigned each = VGA_PLANES; each--;)
        latches = latches << BYTE_BITS | *plane_byte(vga, each, offset);
    vga->latches = latches;

    if (graphics[GFX_MODE] & GFX_READ_COMPARE) {
        uint32_t unlike =
            (latches ^ expand(graphics[GFX_COMPARE])) & expand(graphics[GFX_COMPARED_PLANES]);

        unlike |= unlike >> 2 * BYTE_BITS;
        return ~(unlike | unlike >> BYTE_BITS);
    }
    if (vga->sequencer[SEQ_MEMORY] & SEQ_CHAIN_4)
        plane = address % VGA_PLANES;
    else if (graphics[GFX_MODE] & GFX_ODD_EVEN)
        plane = (plane & ~1U) | address % 2;
    return latches >> plane * BYTE_BITS;
}

/* What a byte from the processor becomes in each plane. */
static uint32_t combine(const struct vga *vga, uint8_t byte)
{
    const uint8_t *graphics = vga->graphics;
    unsigned rotation = graphics[GFX_OPERATION] & GFX_ROTATION;
    uint32_t data = (uint8_t)(byte >> rotation | byte << (BYTE_BITS - rotation)) * IN_EVERY_PLANE;
    uint32_t mask = graphics[GFX_BIT_MASK] * IN_EVERY_PLANE, latches = vga->latches;
    uint32_t colour = expand(graphics[GFX_SET_RESET]);

    switch (graphics[GFX_MODE] & GFX_WRITE_MODE) {
    case GFX_WRITE_LATCHES:
        return latches;
    case GFX_WRITE_COLOUR:
        data = expand(byte);
        break;
    case GFX_WRITE_MASKED:
        mask &= data;
        data = colour;
        break;
    default:
        data ^= (data ^ colour) & expand(graphics[GFX_ENABLE_SET_RESET]);
    }

    switch (graphics[GFX_OPERATION] & GFX_XOR) {
    case GFX_AND:
        data &= latches;
        break;
    case GFX_OR:
        data |= latches;
        break;
    case GFX_XOR:
        data ^= latches;
        break;
    default:
        break;
    }
    return (data & mask) | (latches & ~mask);
}

static void store(const struct vga *vga, uint32_t address, uint32_t data)
{
    unsigned planes = vga->sequencer[SEQ_PLANES], memory = vga->sequencer[SEQ_MEMORY];
    uint16_t offset = address & offset_mask(vga);

    if (memory & SEQ_CHAIN_4)
        planes &= 1 << address % VGA_PLANES;
    else if (!(memory & SEQ_NO_ODD_EVEN))
        planes &= EVEN_PLANES << address % 2;
    for (unsigned plane = 0; planes; plane++, planes >>= 1, data >>= BYTE_BITS)
        if (planes & 1)
            *plane_byte(vga, plane, offset) = data;
}

void vga_memory_read(struct vga *vga, uint32_t address, uint8_t *to, size_t size)
{
    struct vga_window window = window_decoded(vga);

    address -= window.address;
    if (address < window.size)
        window_note_read(vga);
    for (; size; size--, address++) {
        if (address >= window.size)
            *to++ = NOBODY_ANSWERS;
        else
            *to++ = window.memory ? window.memory[address] : read_byte(vga, address);
    }
}

void vga_memory_write(struct vga *vga, uint32_t address, const uint8_t *from, size_t size)
{
    struct vga_window window = window_decoded(vga);
    unsigned last = UINT8_MAX + 1;
    uint32_t data = 0;

    address -= window.address;
    if (address < window.size)
        window_note_write(vga, size);
    for (; size; size--, address++, from++) {
        if (address >= window.size)
            continue;
        if (window.memory) {
            window.memory[address] = *from;
            continue;
        }
        /* A long write is mostly a fill. */
        if (*from != last)
            data = combine(vga, last = *from);
        store(vga, address, data);
    }
}
