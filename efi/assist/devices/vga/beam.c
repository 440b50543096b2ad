#include "assist/devices/vga/beam.h"

#include "assist/devices/vga/dispi.h"
#include "numbers.h"

#define SLOW_CLOCK_KHZ      25175
#define FAST_CLOCK_KHZ      28322
#define NANOSECONDS_PER_KHZ 1000000

/* The totals' registers hold this much less. */
#define H_TOTAL_BIAS 5
#define V_TOTAL_BIAS 2
#define V_SYNC_LINES 16 /* its end is given modulo this */

/* Bits 8 and 9 of the vertical total, the display's end and the retrace's start. */
#define OVERFLOW_VT8  0x01
#define OVERFLOW_VDE8 0x02
#define OVERFLOW_VRS8 0x04
#define OVERFLOW_VT9  0x20
#define OVERFLOW_VDE9 0x40
#define OVERFLOW_VRS9 0x80

/* Between two reads that are this close, a program has done nothing but poll. */
#define POLLING_NANOSECONDS 500000

/* A frame starts with the vertical retrace. */
struct timing {
    uint32_t line_time, shown_time;
    uint32_t lines, shown_lines, sync_start, sync_lines;
};

/* VBE's registers have no timing, so its modes all get that of 640x480 at 60 Hz. */
static const struct timing vbe_timing = {31778, 25422, 525, 480, 490, 2};

static uint32_t ten_bits(uint8_t low, bool bit_8, bool bit_9)
{
    return low | (bit_8 | bit_9 << 1) << BYTE_BITS;
}

/* A vertical register's top two bits are in the overflow register. */
static uint32_t vertical(const struct vga *vga, enum crtc_register low, uint8_t bit_8,
                         uint8_t bit_9)
{
    uint8_t overflow = vga->crtc[CRTC_OVERFLOW];

    return ten_bits(vga->crtc[low], overflow & bit_8, overflow & bit_9);
}

static unsigned lines_per_count(const struct vga *vga)
{
    return vga->crtc[CRTC_MODE] & MODE_COUNT_LINE_PAIRS ? 2 : 1;
}

static uint32_t shown_counts(const struct vga *vga)
{
    return vertical(vga, CRTC_V_SHOWN, OVERFLOW_VDE8, OVERFLOW_VDE9) + 1;
}

uint32_t beam_shown_lines(const struct vga *vga)
{
    return shown_counts(vga) * lines_per_count(vga);
}

uint32_t beam_split_line(const struct vga *vga)
{
    const uint8_t *crtc = vga->crtc;
    uint32_t last_above =
        ten_bits(crtc[CRTC_SPLIT_LINE], crtc[CRTC_OVERFLOW] & OVERFLOW_SPLIT_BIT_8,
                 crtc[CRTC_CELL_HEIGHT] & CELL_SPLIT_BIT_9);

    return (last_above + 1) * lines_per_count(vga);
}

uint32_t beam_cell_width(const struct vga *vga)
{
    return vga->sequencer[SEQ_CLOCKING] & SEQ_8_DOTS ? BYTE_BITS : BYTE_BITS + 1;
}

static struct timing timing_of(const struct vga *vga)
{
    const uint8_t *crtc = vga->crtc;
    uint64_t dots = beam_cell_width(vga) * lines_per_count(vga) *
                    (vga->sequencer[SEQ_CLOCKING] & SEQ_HALF_CLOCK ? 2 : 1);
    uint32_t khz = vga->misc & MISC_28_MHZ ? FAST_CLOCK_KHZ : SLOW_CLOCK_KHZ;
    uint32_t lines = vertical(vga, CRTC_V_TOTAL, OVERFLOW_VT8, OVERFLOW_VT9) + V_TOTAL_BIAS;
    uint32_t sync_start = vertical(vga, CRTC_V_SYNC_START, OVERFLOW_VRS8, OVERFLOW_VRS9);

    if (dispi_is_on(vga))
        return vbe_timing;
    return (struct timing){
        .line_time = (crtc[CRTC_H_TOTAL] + H_TOTAL_BIAS) * dots * NANOSECONDS_PER_KHZ / khz,
        .shown_time = (crtc[CRTC_H_SHOWN] + 1) * dots * NANOSECONDS_PER_KHZ / khz,
        .lines = lines,
        .shown_lines = shown_counts(vga),
        .sync_start = sync_start,
        .sync_lines =
            lesser((crtc[CRTC_V_SYNC_END] - sync_start - 1) % V_SYNC_LINES + 1, lines / 2),
    };
}

/*
 * The retrace lasts for two lines, which is no longer than a slow read, or than an interrupt. So
 * a program that is polling gets it late rather than never, and sees every one of them end.
 */
static bool shows_retrace(struct vga_beam *beam, uint64_t frame, bool is_in_retrace, uint64_t now)
{
    bool is_polling =
        beam->is_waiting || (beam->has_read && now - beam->read_at < POLLING_NANOSECONDS);
    bool saw_retrace = beam->status & STATUS_RETRACE;

    if (frame == beam->frame)
        return is_in_retrace;
    if (saw_retrace && is_in_retrace)
        return false;
    beam->frame = frame;
    return is_in_retrace || (is_polling && !saw_retrace);
}

uint8_t beam_status(struct vga *vga, uint64_t now)
{
    struct vga_beam *beam = &vga->beam;
    struct timing timing = timing_of(vga);
    uint64_t all_lines = now / timing.line_time;
    uint32_t line = all_lines % timing.lines, in_line = now % timing.line_time;
    uint8_t status = in_line < timing.shown_time ? 0 : STATUS_NO_DISPLAY;

    /* If a line or the pause after it has ended since the last read, this read shows a change. */
    if (now - beam->read_at > in_line - (status ? timing.shown_time : 0))
        status = ~beam->status & STATUS_NO_DISPLAY;
    if ((line + timing.sync_start) % timing.lines >= timing.shown_lines)
        status = STATUS_NO_DISPLAY;
    if (shows_retrace(beam, all_lines / timing.lines, line < timing.sync_lines, now))
        status = STATUS_RETRACE | STATUS_NO_DISPLAY;

    beam->is_waiting = beam->has_read && !((status ^ beam->status) & STATUS_RETRACE);
    beam->has_read = true;
    beam->read_at = now;
    return beam->status = status;
}

static uint64_t frame_at(const struct vga *vga, uint64_t now)
{
    struct timing timing = timing_of(vga);

    return now / timing.line_time / timing.lines;
}

uint16_t beam_start_address(const struct vga *vga, uint64_t now)
{
    if (frame_at(vga, now) == vga->start_written_in)
        return vga->start_in_use;
    return vga->crtc[CRTC_START_ADDRESS] << BYTE_BITS | vga->crtc[CRTC_START_ADDRESS + 1];
}

void beam_hold_start_address(struct vga *vga, uint64_t now)
{
    vga->start_in_use = beam_start_address(vga, now);
    vga->start_written_in = frame_at(vga, now);
}
