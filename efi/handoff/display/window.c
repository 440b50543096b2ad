#include "handoff/display/window.h"

#include <hw/memory_map.h>
#include <hw/vga.h>
#include <x86/cpu.h>

#include "handoff/display/amd_window.h"
#include "numbers.h"
#include "resident/chips/cpu_kind.h"

#define PROBE_STEP 0x4000
#define PATTERN    0x5aa5c33cU
/* As far into an adapter's memory as a VGA's four planes reach. */
#define VGA_MEMORY (VGA_PLANES * VGA_PLANE_SIZE)

static bool opened_by_processor;

static volatile uint32_t *word_at(uintptr_t address)
{
    return (volatile uint32_t *)address;
}

static bool has_pattern(void)
{
    for (uint32_t address = GRAPHICS_WINDOW; address < VIDEO_WINDOWS_END; address += PROBE_STEP)
        if (*word_at(address) != (PATTERN ^ address))
            return false;
    return true;
}

/* All writes come before any read, because an empty bus may give back the last value. */
static bool holds_data(volatile uint32_t *framebuffer, size_t size)
{
    for (uint32_t address = GRAPHICS_WINDOW; address < VIDEO_WINDOWS_END; address += PROBE_STEP)
        *word_at(address) = PATTERN ^ address;
    if (!has_pattern())
        return false;

    /* The window may be no more than a view of the framebuffer. */
    for (size_t offset = 0; offset < lesser(size, VGA_MEMORY); offset += PROBE_STEP)
        framebuffer[offset / sizeof(*framebuffer)] = 0;
    __atomic_thread_fence(__ATOMIC_SEQ_CST);
    return has_pattern();
}

static bool route_to_dram(void)
{
    return is_bare_amd() && amd_route_window_to_dram(&(struct msr_access){read_msr, write_msr});
}

bool window_open(volatile uint32_t *framebuffer, size_t framebuffer_size)
{
    if (holds_data(framebuffer, framebuffer_size))
        return true;
    opened_by_processor = route_to_dram();
    return opened_by_processor && holds_data(framebuffer, framebuffer_size);
}

void window_open_on_this_cpu(void)
{
    if (opened_by_processor)
        route_to_dram();
}
