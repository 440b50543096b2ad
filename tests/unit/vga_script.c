#include "vga_script.h"

#include <string.h>

#include "painters.h"
#include "require.h"
#include "vga_rig.h"

#define COMMAND_SIZE 4
#define SHOWN_SIZE   0x30000

/* A second opinion, worked out a bit at a time. It shares only the registers with the model. */
static struct {
    uint8_t planes[VGA_PLANES][VGA_PLANE_SIZE], latches[VGA_PLANES];
} plain;

static bool bit(unsigned value, unsigned place)
{
    return value >> place & 1;
}

/* Returns false if the VGA's planes do not answer there. */
static bool find_offset(const struct vga *vga, uint32_t address, uint16_t *offset)
{
    static const uint32_t starts[] = {0xa0000, 0xa0000, 0xb0000, 0xb8000};
    static const uint32_t ends[] = {0xc0000, 0xb0000, 0xb8000, 0xc0000};
    unsigned map = vga->graphics[GFX_MISC] >> 2;

    *offset = address - starts[map];
    if (vga->sequencer[SEQ_MEMORY] & SEQ_CHAIN_4)
        *offset &= ~3;
    else if (vga->graphics[GFX_MISC] & GFX_CHAIN_ODD_EVEN)
        *offset &= ~1;
    return vga->misc & MISC_MEMORY_ON && address >= starts[map] && address < ends[map];
}

static bool written_bit(const uint8_t *graphics, uint8_t byte, unsigned plane, unsigned place)
{
    unsigned mode = graphics[GFX_MODE] % 4, operation = graphics[GFX_OPERATION] >> 3;
    bool turned = bit(byte, (place + graphics[GFX_OPERATION]) % 8), value = turned;
    bool latch = bit(plain.latches[plane], place);

    if (mode == 1 || !bit(graphics[GFX_BIT_MASK], place) || (mode == 3 && !turned))
        return latch;
    if (mode == 2)
        value = bit(byte, plane);
    else if (mode == 3 || bit(graphics[GFX_ENABLE_SET_RESET], plane))
        value = bit(graphics[GFX_SET_RESET], plane);
    return (bool[]){value, value && latch, value || latch, value != latch}[operation];
}

static void store(struct rig *rig, uint32_t address, uint8_t byte)
{
    const struct vga *vga = &rig->vga;
    uint8_t memory = vga->sequencer[SEQ_MEMORY];
    unsigned chain = memory & SEQ_CHAIN_4 ? 4 : memory & SEQ_NO_ODD_EVEN ? 1 : 2;
    uint16_t offset;

    rig_store(rig, address, byte);
    if (vga->dispi[DISPI_ENABLE] & DISPI_ENABLED || !find_offset(vga, address, &offset))
        return;
    for (unsigned plane = address % chain; plane < VGA_PLANES; plane += chain) {
        uint8_t result = 0;

        for (unsigned place = 0; place < 8; place++)
            result |= written_bit(vga->graphics, byte, plane, place) << place;
        if (bit(vga->sequencer[SEQ_PLANES], plane))
            plain.planes[plane][offset] = result;
    }
}

static void load(struct rig *rig, uint32_t address)
{
    const struct vga *vga = &rig->vga;
    const uint8_t *graphics = vga->graphics;
    unsigned plane = graphics[GFX_READ_PLANE];
    uint8_t byte, matches = 0xff;
    uint16_t offset;

    vga_memory_read(&rig->vga, address, &byte, 1);
    if (vga->dispi[DISPI_ENABLE] & DISPI_ENABLED)
        return;
    if (!find_offset(vga, address, &offset)) {
        REQUIRE(byte == 0xff && !rig_is_mapped(rig, address));
        return;
    }
    for (unsigned each = 0; each < VGA_PLANES; each++) {
        uint8_t latch = plain.latches[each] = plain.planes[each][offset];

        if (bit(graphics[GFX_COMPARED_PLANES], each))
            matches &= bit(graphics[GFX_COMPARE], each) ? latch : ~latch;
    }
    if (vga->sequencer[SEQ_MEMORY] & SEQ_CHAIN_4)
        plane = address % 4;
    else if (graphics[GFX_MODE] & GFX_ODD_EVEN)
        plane = plane / 2 * 2 + address % 2;
    REQUIRE(byte == (graphics[GFX_MODE] & GFX_READ_COMPARE ? matches : plain.latches[plane]));
    /* After a read, what is still mapped must be exact. */
    REQUIRE(!rig_is_mapped(rig, address) || rig_load(rig, address) == byte);
}

static void compare_pictures(struct rig *rig, struct painter *painter)
{
    const struct canvas *canvas = &painter->canvas;
    struct frame frame;

    if (!vga_describe(&rig->vga, rig->now, &frame))
        return;

    struct painter *fresh =
        new_painter(BLUE_FIRST, canvas->width, canvas->height, canvas->width, SHOWN_SIZE);
    paint(painter, &frame);
    paint(fresh, &frame);
    REQUIRE(memcmp(canvas->pixels, fresh->canvas.pixels, canvas->pitch * canvas->height) == 0);
    free_painter(fresh);
}

/* Another processor may see any mixture of old and new values, and a frame may be torn too. */
static void paint_nonsense(const struct rig *rig, struct painter *painter, const uint8_t *command)
{
    const size_t first = offsetof(struct vga, misc), end = offsetof(struct vga, dac);
    size_t at = first + command[1] % (end - first);
    struct vga torn = rig->vga;
    struct frame frame;

    if (at != offsetof(struct vga, attribute_wants_value))
        ((uint8_t *)&torn)[at] = command[2];
    if (!vga_describe(&torn, rig->now, &frame))
        return;

    uint32_t *numbers = (uint32_t *)&frame.geometry;
    uint32_t *spoilt = numbers + command[3] % (sizeof(frame.geometry) / sizeof(*numbers));
    if (spoilt != &frame.geometry.kind && spoilt != &frame.geometry.has_planes)
        *spoilt = (uint32_t)command[2] << command[1] % 32 >> command[0] % 8;
    paint(painter, &frame);
    painter->is_current = false;
}

static void obey(struct rig *rig, struct painter *painter, const uint8_t *command)
{
    static const uint32_t windows[] = {0xa0000, 0xa0000, 0xb8000, 0xb8000,
                                       0xaff00, 0xb0000, 0xba000, 0xbfe00};
    uint8_t which = command[1], value = command[2];
    uint32_t address = windows[command[3] % 8] + which;

    rig->now += command[3] * 100000ULL;
    switch (command[0] / 8) {
    case 0:
        rig_set_mode(rig, which % RIG_MODES);
        break;
    case 1:
        rig_out(rig, VGA_FIRST_PORT + which % 48, value);
        rig_in(rig, VGA_FIRST_PORT + command[3] % 48);
        break;
    case 2:
        rig_set(rig, DISPI_INDEX, which % 12, value << command[3] % 9);
        vga_dispi_read(&rig->vga, DISPI_DATA);
        break;
    case 3:
        rig_set(rig, VGA_SEQUENCER, which % 6, value);
        break;
    case 4 ... 5:
        rig_set(rig, VGA_SEQUENCER, SEQ_PLANES, 1 << value % VGA_PLANES);
        break;
    case 6 ... 8:
        rig_set(rig, VGA_GRAPHICS, which % 10, value);
        break;
    case 9 ... 11:
        rig_set(rig, VGA_COLOUR_CRTC, which % 26, value);
        break;
    case 12 ... 13:
        rig_set(rig, VGA_ATTRIBUTE, which % 22, value);
        break;
    case 14 ... 22:
        for (unsigned i = 0; i <= command[3]; i++)
            store(rig, address + i, value + i * which);
        break;
    case 23 ... 28:
        for (unsigned i = 0; i <= value % 8U; i++)
            load(rig, address + i);
        break;
    case 29 ... 30:
        compare_pictures(rig, painter);
        break;
    default:
        paint_nonsense(rig, painter, command);
    }
}

void run_vga_script(const uint8_t *bytes, size_t size)
{
    if (size < COMMAND_SIZE)
        return;

    uint32_t width = 1 + bytes[0] * 2, height = 1 + bytes[1];
    struct painter *painter = new_painter(BLUE_FIRST, width, height, width, SHOWN_SIZE);
    struct rig *rig = new_rig();

    memset(&plain, 0, sizeof(plain));
    rig_set_mode(rig, bytes[2] % RIG_MODES);
    for (size_t at = COMMAND_SIZE; at + COMMAND_SIZE <= size; at += COMMAND_SIZE)
        obey(rig, painter, bytes + at);
    free_painter(painter);
    free_rig(rig);
}
