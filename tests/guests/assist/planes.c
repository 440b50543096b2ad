/* Fills the planes of mode X, copies them through the latches, and prints what each then holds. */
#include <hw/memory_map.h>
#include <hw/vga.h>
#include <pmode/pmode.h>

#define SEGMENT (GRAPHICS_WINDOW >> PARAGRAPH_SHIFT)
/* Enough for a plane to be mapped part of the way through. */
#define LENGTH 200
#define COPY   0x8000

static void set_mode(uint8_t mode)
{
    real_interrupt(0x10, &(struct real_registers){.eax = mode});
}

int main(void)
{
    uint8_t seen[VGA_PLANES];

    set_mode(0x13);
    vga_write(VGA_SEQUENCER, SEQ_MEMORY, SEQ_256_KIB | SEQ_NO_ODD_EVEN);
    vga_write(VGA_COLOUR_CRTC, CRTC_UNDERLINE, 0);
    vga_write(VGA_COLOUR_CRTC, CRTC_MODE, vga_read(VGA_COLOUR_CRTC, CRTC_MODE) | MODE_BYTES);
    for (unsigned plane = VGA_PLANES; plane--;) {
        vga_write(VGA_SEQUENCER, SEQ_PLANES, 1 << plane);
        for (unsigned i = 0; i <= LENGTH; i++)
            far_write8(SEGMENT, i, i + plane);
    }

    vga_write(VGA_SEQUENCER, SEQ_PLANES, VGA_ALL_PLANES);
    vga_write(VGA_GRAPHICS, GFX_MODE, GFX_256_COLOURS | GFX_WRITE_LATCHES);
    far_write8(SEGMENT, COPY, far_read8(SEGMENT, LENGTH));
    for (unsigned plane = 0; plane < VGA_PLANES; plane++) {
        vga_write(VGA_GRAPHICS, GFX_READ_PLANE, plane);
        seen[plane] = far_read8(SEGMENT, COPY);
    }
    set_mode(0x03);
    printf("planes: %u %u %u %u\n", seen[0], seen[1], seen[2], seen[3]);
    return 0;
}
