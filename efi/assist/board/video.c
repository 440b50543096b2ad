#include "assist/board/video.h"

#include <hw/memory_map.h>
#include <x86/registers.h>

#include "assist/board/alarms.h"
#include "assist/board/memory.h"
#include "assist/board/ports.h"
#include "assist/board/video_showing.h"
#include "assist/devices/vga/vga.h"
#include "display/pixel_format.h"
#include "firmware/allocate.h"
#include "firmware/console.h"
#include "resident/screen.h"
#include "text/bytes.h"

/* With no display, the modes go up to this. */
#define USUAL_WIDTH  1024
#define USUAL_HEIGHT 768

/* An adapter's memory is aligned to its size, so kernels map it with their largest pages. */
#define LINEAR_ALIGNMENT (4 * MIB)
/* There is room for two pictures of the panel's size, unless that is more than this. */
#define AMPLE_MEMORY (16 * MIB)

static struct vga vga;
static struct vga_setup setup;
static struct vga_window mapped;

static bool describe(struct frame *frame)
{
    return vga_describe(&vga, board_time(), frame);
}

bool video_stand_in(struct display_plan *plan, struct problem *problem)
{
    struct painter *painter = screen.painter;
    uint32_t width = painter ? lesser(painter->canvas.width, MAX_FRAME_WIDTH) : USUAL_WIDTH;
    uint32_t height = painter ? lesser(painter->canvas.height, MAX_FRAME_HEIGHT) : USUAL_HEIGHT;
    struct linear_mode panel;

    pixel_format_describe(BLUE_FIRST, width, height, width, &panel);

    uint32_t picture = panel.pitch * height, shown_size = picture + VGA_SHOWN_SIZE;
    uint32_t size = align_up(2 * picture <= AMPLE_MEMORY ? 2 * picture : picture, LINEAR_ALIGNMENT);
    uint8_t *planes = allocate_private(VGA_MEMORY_SIZE + shown_size);
    uint8_t *linear = allocate_kept(size + LINEAR_ALIGNMENT - PAGE_SIZE);
    if (!planes || !linear)
        return refuse(problem, "no memory left below 4 GiB for the assist's VGA");

    panel.address = align_up(address_of(linear), LINEAR_ALIGNMENT);
    setup = (struct vga_setup){planes, (uint8_t *)(uintptr_t)panel.address, size, width, height};
    plan->has_modelled_vga = true;
    plan->display = (struct display){
        .kind = DISPLAY_VGA,
        .dac_answers = true,
        .bochs_adapter = BOCHS_UP_TO_PANEL,
        .text_address = TEXT_WINDOW,
        .pixel_address = GRAPHICS_WINDOW,
        .fonts = plan->display.fonts,
        .video_memory = size,
        .linear_mode = panel,
    };
    if (painter) {
        painter->shown = planes + VGA_MEMORY_SIZE;
        painter->shown_size = shown_size;
    }
    screen.describe = describe;
    announce("assist: text memory is at %08Xh", address_of(planes));
    return true;
}

static void remap(uint32_t start, uint32_t size)
{
    for (uint32_t address = start; address < start + size; address += PAGE_SIZE) {
        uint32_t offset = address - mapped.address;

        memory_remap(address, offset < mapped.size ? mapped.memory + offset : NULL);
    }
}

static void follow_window(void)
{
    struct vga_window old = mapped;

    mapped = vga_window(&vga);
    if (mapped.address != old.address || mapped.size != old.size)
        remap(old.address, old.size);
    else if (mapped.memory == old.memory)
        return;
    remap(mapped.address, mapped.size);
}

static void read_memory(uint64_t address, void *to, size_t size)
{
    vga_memory_read(&vga, address, to, size);
    follow_window();
}

static void write_memory(uint64_t address, const void *from, size_t size)
{
    vga_memory_write(&vga, address, from, size);
    follow_window();
}

static uint8_t read_port(uint16_t port)
{
    return vga_port_read(&vga, port, board_time());
}

/* An index and its value often come as one word. */
static void write_ports(uint16_t port, unsigned size, uint32_t value)
{
    for (uint64_t now = board_time(); size; size--, value >>= BYTE_BITS)
        vga_port_write(&vga, port++, value, now);
    follow_window();
}

static void write_port(uint16_t port, uint8_t value)
{
    write_ports(port, sizeof(value), value);
}

static uint32_t read_dispi(uint16_t port, __attribute__((unused)) unsigned size)
{
    return vga_dispi_read(&vga, port);
}

static void write_dispi(uint16_t port, __attribute__((unused)) unsigned size, uint32_t value)
{
    vga_dispi_write(&vga, port, value);
    follow_window();
}

static uint8_t read_dispi_byte(uint16_t port)
{
    return read_dispi(port, sizeof(uint8_t));
}

static void write_dispi_byte(uint16_t port, uint8_t value)
{
    write_dispi(port, sizeof(value), value);
}

static bool is_needed(const struct plan *plan)
{
    return plan->display.has_modelled_vga;
}

static void start(__attribute__((unused)) struct handoff *handoff)
{
    /* The gap is a printer port's. */
    static const struct port_device devices[] = {
        {VGA_ATTRIBUTE, VGA_LAST_PORT, read_port, write_port, .write_wide = write_ports},
        {VGA_FIRST_PORT, VGA_MONO_CRTC + VGA_STATUS_OFFSET, read_port, write_port,
         .write_wide = write_ports},
        {DISPI_INDEX, DISPI_DATA, read_dispi_byte, write_dispi_byte, .read_wide = read_dispi,
         write_dispi},
    };
    static const struct memory_device window = {GRAPHICS_WINDOW, VIDEO_WINDOWS_END, read_memory,
                                                write_memory};

    memory_claim(&window);
    vga_reset(&vga, &setup, board_time());
    mapped = (struct vga_window){0};
    for (size_t i = 0; i < COUNT_OF(devices); i++)
        ports_claim(&devices[i]);
    screen.describe = describe;
    showing_start(setup.planes);
}

const struct part video_part = {.name = "a VGA", .is_needed = is_needed, .start = start};
