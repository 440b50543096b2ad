/*
 * Memory can be mapped while a write stores its byte unchanged in one place, and a read gives that
 * byte back. But a mapped page can always be read, and nobody sees such a read load the latches.
 *
 * So one plane is mapped on trust. If reads are set to come from another plane, that takes a run
 * of trapped writes first. A read ends the run, and so does choosing the plane to read. The trust
 * is lost until the next mode set if a program reads without having chosen, as nothing would warn
 * of its next read, or if it uses latches that a mapped read may have been meant to load.
 */
#include "assist/devices/vga/window.h"

#include <hw/memory_map.h>

#include "assist/devices/vga/dispi.h"
#include "assist/devices/vga/planes.h"
#include "numbers.h"

#define TRUSTED_RUN 64 /* bytes */
#define TEXT_PLANES (1 << 0 | 1 << 1)

struct vga_window window_decoded(const struct vga *vga)
{
    static const struct vga_window maps[] = {
        {GRAPHICS_WINDOW, VIDEO_WINDOWS_END - GRAPHICS_WINDOW, NULL},
        {GRAPHICS_WINDOW, GRAPHICS_WINDOW_SIZE, NULL},
        {MONO_TEXT_WINDOW, TEXT_WINDOW_SIZE, NULL},
        {TEXT_WINDOW, TEXT_WINDOW_SIZE, NULL},
    };

    if (dispi_is_on(vga))
        return (struct vga_window){GRAPHICS_WINDOW, DISPI_BANK_SIZE,
                                   vga->setup.linear + vga->dispi[DISPI_BANK] * DISPI_BANK_SIZE};
    if (!(vga->misc & MISC_MEMORY_ON))
        return (struct vga_window){0};
    return maps[(vga->graphics[GFX_MISC] & GFX_MEMORY_MAP) / GFX_AT_A0000];
}

static bool uses_latches(const struct vga *vga)
{
    const uint8_t *graphics = vga->graphics;
    unsigned mode = graphics[GFX_MODE] & GFX_WRITE_MODE;

    return mode == GFX_WRITE_LATCHES || mode == GFX_WRITE_MASKED ||
           graphics[GFX_OPERATION] & GFX_XOR || graphics[GFX_BIT_MASK] != UINT8_MAX;
}

static bool passes_bytes_through(const struct vga *vga)
{
    const uint8_t *graphics = vga->graphics;

    return !(graphics[GFX_MODE] & (GFX_WRITE_MODE | GFX_READ_COMPARE)) &&
           !graphics[GFX_OPERATION] && graphics[GFX_BIT_MASK] == UINT8_MAX &&
           !(graphics[GFX_ENABLE_SET_RESET] & vga->sequencer[SEQ_PLANES]);
}

/* Whether the low bits of an address pick among planes that take turns in memory just so. */
static bool is_chained_as_kept(const struct vga *vga)
{
    const uint8_t *graphics = vga->graphics;
    uint8_t memory = vga->sequencer[SEQ_MEMORY], planes = vga->sequencer[SEQ_PLANES];

    if (memory & SEQ_CHAIN_4)
        return vga->step == sizeof(uint32_t) && planes == VGA_ALL_PLANES;
    return vga->step == sizeof(uint16_t) && planes == TEXT_PLANES && !(memory & SEQ_NO_ODD_EVEN) &&
           graphics[GFX_MODE] & GFX_ODD_EVEN && graphics[GFX_MISC] & GFX_CHAIN_ODD_EVEN &&
           1 << graphics[GFX_READ_PLANE] & TEXT_PLANES;
}

static bool writes_one_plane(const struct vga *vga)
{
    uint8_t planes = vga->sequencer[SEQ_PLANES];

    return planes && !(planes & (planes - 1)) &&
           (vga->sequencer[SEQ_MEMORY] & (SEQ_CHAIN_4 | SEQ_NO_ODD_EVEN)) == SEQ_NO_ODD_EVEN &&
           !(vga->graphics[GFX_MODE] & GFX_ODD_EVEN) &&
           !(vga->graphics[GFX_MISC] & GFX_CHAIN_ODD_EVEN) && passes_bytes_through(vga);
}

static bool reads_another_plane(const struct vga *vga)
{
    return 1 << vga->graphics[GFX_READ_PLANE] != vga->sequencer[SEQ_PLANES];
}

static uint8_t *trusted_plane(struct vga *vga)
{
    struct vga_trust *trust = &vga->trust;

    if (trust->is_lost || !writes_one_plane(vga) ||
        (reads_another_plane(vga) && trust->run < TRUSTED_RUN))
        return NULL;

    uint32_t plane = __builtin_ctz(vga->sequencer[SEQ_PLANES]);
    if (vga->step > 1 && plane < vga->step)
        return NULL;
    trust->latches_are_stale = true;
    return plane_byte(vga, plane, 0);
}

struct vga_window vga_window(struct vga *vga)
{
    struct vga_window window = window_decoded(vga);

    if (window.memory || !window.size)
        return window;
    window.memory = is_chained_as_kept(vga) && passes_bytes_through(vga) ? vga->setup.planes
                                                                         : trusted_plane(vga);
    window.size = window.memory ? lesser(window.size, VGA_PLANE_SIZE) : 0;
    return window;
}

bool window_may_change_font(const struct vga *vga)
{
    return vga->sequencer[SEQ_PLANES] & 1 << VGA_FONT_PLANE;
}

void window_note_mode_set(struct vga *vga)
{
    vga->trust = (struct vga_trust){0};
}

void window_note_read_plane(struct vga *vga)
{
    vga->trust.run = 0;
    vga->trust.expects_reads = true;
}

void window_note_read(struct vga *vga)
{
    struct vga_trust *trust = &vga->trust;

    trust->latches_are_stale = false;
    if (writes_one_plane(vga) && reads_another_plane(vga)) {
        trust->run = 0;
        trust->is_lost |= !trust->expects_reads;
    }
}

void window_note_write(struct vga *vga, size_t size)
{
    struct vga_trust *trust = &vga->trust;

    trust->is_lost |= trust->latches_are_stale && uses_latches(vga);
    if (trust->run < TRUSTED_RUN && writes_one_plane(vga)) {
        trust->run += lesser(size, TRUSTED_RUN);
        trust->expects_reads &= trust->run < TRUSTED_RUN;
    }
}
