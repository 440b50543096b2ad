/* From the registers to the frame that the painter takes. */
#include "assist/devices/vga/beam.h"
#include "assist/devices/vga/dispi.h"
#include "assist/devices/vga/window.h"
#include "time_units.h"

/* Every change of a palette register blanks the screen for a moment. That is not shown. */
#define UNNOTICED_NANOSECONDS 50000000

/* The two bits above a line number delay the cursor, or move the start address, by whole cells. */
#define CELLS_SHIFT 5
#define CELLS_MASK  3

/* In SEQ_FONT_BLOCKS. An attribute with bit 3 set takes map A. */
#define MAP_B_SHIFT      0
#define MAP_A_SHIFT      2
#define MAP_B_HIGH_SHIFT 4
#define MAP_A_HIGH_SHIFT 5

static struct rgb colour_of(const struct vga *vga, uint8_t entry)
{
    return rgb_from_dac(vga->dac.colours[entry & vga->dac.mask], dispi_dac_bits(vga));
}

static void describe_colours(const struct vga *vga, struct frame *frame)
{
    const uint8_t *attributes = vga->attributes;

    if (frame->geometry.kind == FRAME_INDEXED) {
        for (unsigned i = 0; i < DAC_COLOURS; i++)
            frame->colours[i] = colour_of(vga, i);
        return;
    }
    for (unsigned i = 0; i < TEXT_COLOURS; i++)
        frame->colours[i] =
            colour_of(vga, palette_entry(attributes[i & attributes[ATTR_PLANES]],
                                         attributes[ATTR_MODE], attributes[ATTR_COLOUR_SELECT]));
}

/* A block's number has two bits from the EGA, and one that picks the block between two of those. */
static const uint8_t *font_block(const struct vga *vga, unsigned old_at, unsigned new_at)
{
    unsigned blocks = vga->sequencer[SEQ_FONT_BLOCKS];

    return vga->setup.planes + VGA_FONT_PLANE * VGA_PLANE_SIZE +
           ((blocks >> old_at & 3) * 2 + (blocks >> new_at & 1)) * FONT_SIZE;
}

static void describe_text(const struct vga *vga, uint64_t now, struct frame *frame)
{
    const uint8_t *crtc = vga->crtc;
    struct geometry *geometry = &frame->geometry;
    unsigned cursor = crtc[CRTC_CURSOR_ADDRESS] << BYTE_BITS | crtc[CRTC_CURSOR_ADDRESS + 1];

    geometry->kind = geometry->step == sizeof(uint16_t) ? FRAME_TEXT : FRAME_DARK;
    geometry->cell_width = beam_cell_width(vga);
    geometry->width *= geometry->cell_width;
    /* With nine dots, 8 stands for no panning and 0 for one dot. */
    if (geometry->cell_width > BYTE_BITS)
        geometry->panning = vga->attributes[ATTR_PANNING] < BYTE_BITS ? geometry->panning + 1 : 0;
    geometry->joins_lines = vga->attributes[ATTR_MODE] & ATTR_JOIN_LINES;
    geometry->blinks = vga->attributes[ATTR_MODE] & ATTR_BLINK;
    geometry->underline_line = crtc[CRTC_UNDERLINE] & CRTC_LINE_MASK;

    frame->fonts[0] = font_block(vga, MAP_B_SHIFT, MAP_B_HIGH_SHIFT);
    frame->fonts[1] = font_block(vga, MAP_A_SHIFT, MAP_A_HIGH_SHIFT);
    frame->font_version = window_may_change_font(vga) ? now : vga->font_version;
    frame->cursor = (struct cursor_lines){crtc[CRTC_CURSOR_TOP] & CRTC_LINE_MASK,
                                          crtc[CRTC_CURSOR_BOTTOM] & CRTC_LINE_MASK};
    cursor += crtc[CRTC_CURSOR_BOTTOM] >> CELLS_SHIFT & CELLS_MASK;
    if (!(crtc[CRTC_CURSOR_TOP] & CURSOR_HIDDEN))
        frame->cursor_address = cursor * sizeof(uint16_t) % VGA_PLANE_SIZE;
    frame_blink(frame, now / NANOSECONDS_PER_MICROSECOND);
}

static void describe_graphics(const struct vga *vga, struct geometry *geometry)
{
    uint8_t mode = vga->graphics[GFX_MODE];

    if (mode & GFX_256_COLOURS) {
        /* It takes two dots to make a pixel. */
        geometry->kind = FRAME_INDEXED;
        geometry->width *= BYTE_BITS / 2;
        geometry->panning /= 2;
    } else {
        geometry->kind = mode & GFX_CGA_PIXELS ? FRAME_CGA : FRAME_PLANAR;
        geometry->width *= BYTE_BITS;
    }
}

static void describe_raster(const struct vga *vga, uint64_t now, struct frame *frame)
{
    const uint8_t *crtc = vga->crtc;
    struct geometry *geometry = &frame->geometry;
    unsigned scans = crtc[CRTC_CELL_HEIGHT] & CELL_DOUBLE_SCAN ? 2 : 1;
    unsigned skipped_cells = crtc[CRTC_FIRST_LINE] >> CELLS_SHIFT & CELLS_MASK;

    /* The width is in cells until the kind is known. */
    *geometry = (struct geometry){
        .width = crtc[CRTC_H_SHOWN] + 1,
        .height = (beam_shown_lines(vga) + scans - 1) / scans,
        .step = vga->step,
        .has_planes = true,
        .row_height = (crtc[CRTC_CELL_HEIGHT] & CRTC_LINE_MASK) + 1,
        .first_line = crtc[CRTC_FIRST_LINE] & CRTC_LINE_MASK,
        .bank_bits = ~crtc[CRTC_MODE] & (MODE_NO_CGA_BANKS | MODE_NO_HERCULES_BANKS),
        .split_line = (beam_split_line(vga) + scans - 1) / scans,
        .panning = vga->attributes[ATTR_PANNING] % BYTE_BITS,
    };
    frame->memory = vga->setup.planes;
    frame->size = VGA_PLANE_SIZE;
    frame->start = (beam_start_address(vga, now) + skipped_cells) * geometry->step;
    frame->pitch = 2 * crtc[CRTC_PITCH] * geometry->step;

    if (vga->attributes[ATTR_MODE] & ATTR_GRAPHICS)
        describe_graphics(vga, geometry);
    else
        describe_text(vga, now, frame);
    if (!(vga->attributes[ATTR_MODE] & ATTR_SPLIT_UNPANNED))
        geometry->split_panning = geometry->panning;
}

bool vga_describe(const struct vga *vga, uint64_t now, struct frame *frame)
{
    *frame = (struct frame){.geometry.kind = FRAME_DARK, .cursor_address = NOWHERE};
    if (!beam_is_lit(vga))
        return now > vga->lit_at + UNNOTICED_NANOSECONDS;
    if (dispi_is_on(vga))
        dispi_describe(vga, frame);
    else
        describe_raster(vga, now, frame);
    describe_colours(vga, frame);
    return true;
}
