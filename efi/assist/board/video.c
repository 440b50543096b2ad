#include "assist/board/video.h"

#include <hw/memory_map.h>
#include <x86/registers.h>

#include "assist/board/alarms.h"
#include "assist/board/memory.h"
#include "assist/board/ports.h"
#include "assist/board/video_showing.h"
#include "assist/devices/vga/vga.h"
#include "handoff/bios.h"
#include "resident/screen.h"
#include "text/bytes.h"

#define CRTC_BLOCK_SIZE ((unsigned)VGA_COLOUR_CRTC - VGA_MONO_CRTC)

static struct vga vga;
static struct vga_setup setup;
static struct vga_window mapped;

/* Its place in the ROM area. In conventional memory, the payload might use it for something else.
 */
static struct handoff *bios_notes;
static const struct bios_place *bios;

static void take_cursor(void)
{
    if (!bios_notes || !bios_notes->cursor_has_moved)
        return;
    bios_notes->cursor_has_moved = false;
    vga.crtc[CRTC_CURSOR_ADDRESS] = bios_notes->cursor_address >> BYTE_BITS;
    vga.crtc[CRTC_CURSOR_ADDRESS + 1] = bios_notes->cursor_address;
}

static bool is_crtc(uint16_t port)
{
    return (port - VGA_MONO_CRTC) % CRTC_BLOCK_SIZE < sizeof(uint16_t);
}

static bool describe(struct frame *frame)
{
    take_cursor();
    return vga_describe(&vga, board_time(), frame);
}

void video_take_memory(struct vga_setup given)
{
    setup = given;
    showing_take_memory(setup.planes);
    screen.describe = describe;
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
    if (is_crtc(port))
        take_cursor();
    return vga_port_read(&vga, port, board_time());
}

/* An index and its value often come as one word. */
static void write_ports(uint16_t port, unsigned size, uint32_t value)
{
    take_cursor();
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
    bios = &plan->bios;
    return plan->display.has_modelled_vga;
}

static void start(struct handoff *handoff, __attribute__((unused)) void *memory)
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

    bios_notes = bios->rom ? bios_handoff_in_rom(bios) : NULL;
    handoff->defers_cursor = bios_notes != NULL;
    memory_claim(&window);
    vga_reset(&vga, &setup, board_time());
    mapped = (struct vga_window){0};
    for (size_t i = 0; i < COUNT_OF(devices); i++)
        ports_claim(&devices[i]);
    screen.describe = describe;
    showing_start();
}

const struct part video_part = {.is_needed = is_needed, .start = start};
