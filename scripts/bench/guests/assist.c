/*
 * Counts the assist's exits, and instructions. Under QEMU's -icount and on Bochs, the time-stamp
 * counter goes up with each instruction, the host's too.
 */
#include <hw/pic.h>
#include <hw/vga.h>
#include <pmode/pmode.h>

#include "exits.h"
#include "mark.h"

#define VIDEO            0x10
#define KEYBOARD         0x16
#define PEEK_KEY         0x01
#define GRAPHICS_SEGMENT 0xa000
#define TEXT_SEGMENT     0xb800
#define MODE_16_COLOURS  0x12

#define SPINS      50000000
#define IDLE_TICKS 18
#define PORT_TRIES 50

#define TEXT_BYTES     4000
#define PACKED_BYTES   64000
#define PLANAR_BYTES   38400
#define SCROLLED_BYTES 1280
#define PAGES(bytes)   (((bytes) + PAGE_SIZE - 1) / PAGE_SIZE)

static uint32_t ticks(void)
{
    return far_read32(BDA_SEGMENT, offsetof(struct bda, ticks));
}

static void wait_for_ticks(uint32_t count, bool halts)
{
    for (uint32_t start = ticks(); ticks() - start < count;) {
        real_interrupt(KEYBOARD, &(struct real_registers){.ah = PEEK_KEY});
        if (halts)
            halt();
    }
}

static void idle(const char *name, bool halts)
{
    wait_for_ticks(1, true);
    exits_since_last(COUNT_ALL);
    wait_for_ticks(IDLE_TICKS, halts);
    report(name, exits_since_last(COUNT_ALL));
}

/* The least of many, as an interrupt may come between. */
static void port_exit(void)
{
    uint32_t least = UINT32_MAX;

    for (unsigned try = 0; try < PORT_TRIES; try++) {
        uint32_t first = read_tsc(), second = read_tsc();

        inb(VGA_MISC_READ);

        uint32_t taken = (uint32_t)read_tsc() - second - (second - first);
        least = taken < least ? taken : least;
    }
    report("port", least);
}

static void fill(uint16_t segment, uint32_t size)
{
    for (uint32_t offset = 0; offset < size; offset++)
        far_write8(segment, offset, offset);
}

static void set_mode(uint8_t mode)
{
    real_interrupt(VIDEO, &(struct real_registers){.al = mode});
    exits_since_last(COUNT_BY_INSTRUCTIONS);
}

static void mode_x_frame(void)
{
    for (unsigned plane = 0; plane < VGA_PLANES; plane++) {
        vga_write(VGA_SEQUENCER, SEQ_PLANES, 1 << plane);
        fill(GRAPHICS_SEGMENT, PACKED_BYTES / VGA_PLANES);
    }
    vga_write(VGA_COLOUR_CRTC, CRTC_START_ADDRESS, 0);
    vga_write(VGA_COLOUR_CRTC, CRTC_START_ADDRESS + 1, 0);
}

/* With interrupts off, as the tick's EOI is an exit too. */
static void frames(void)
{
    disable_interrupts();
    set_mode(MODE_TEXT);
    fill(TEXT_SEGMENT, TEXT_BYTES);
    report("text", exits_since_last(COUNT_BY_INSTRUCTIONS));

    set_mode(MODE_256_COLOURS);
    fill(GRAPHICS_SEGMENT, PACKED_BYTES);
    report("packed", exits_since_last(COUNT_BY_INSTRUCTIONS));

    vga_write(VGA_SEQUENCER, SEQ_MEMORY, SEQ_256_KIB | SEQ_NO_ODD_EVEN);
    vga_write(VGA_COLOUR_CRTC, CRTC_UNDERLINE, 0);
    vga_write(VGA_COLOUR_CRTC, CRTC_MODE, vga_read(VGA_COLOUR_CRTC, CRTC_MODE) | MODE_BYTES);
    mode_x_frame();
    report("first_mode_x", exits_since_last(COUNT_BY_INSTRUCTIONS));
    mode_x_frame();
    report("mode_x", exits_since_last(COUNT_BY_INSTRUCTIONS));

    set_mode(MODE_16_COLOURS);
    __asm__ volatile("pushw %%ds; pushw %%es; mov %w0, %%ds; mov %w0, %%es\n"
                     "xor %%edi, %%edi; mov %1, %%ecx; rep stosb\n"
                     "xor %%edi, %%edi; mov %2, %%esi; mov %1 - %c2, %%ecx; rep movsb\n"
                     "popw %%es; popw %%ds"
                     :
                     : "a"(GRAPHICS_SEGMENT), "i"(PLANAR_BYTES), "i"(SCROLLED_BYTES)
                     : "ecx", "esi", "edi", "memory");
    report("planar", exits_since_last(COUNT_BY_INSTRUCTIONS));
    report("planar_pages", PAGES(PLANAR_BYTES) + PAGES(PLANAR_BYTES - SCROLLED_BYTES));
    enable_interrupts();
}

/* With an argument, as for a machine without the assist, it only spins. */
int main(int count, __attribute__((unused)) char **words)
{
    wait_for_ticks(2, true);
    report("spin", time_to_spin(SPINS));
    if (count == 1) {
        idle("halted", true);
        idle("polling", false);
        port_exit();
        frames();
    }
    report("done", 0);
    return 0;
}
