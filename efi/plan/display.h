/* How the payload's screen gets shown. */
#pragma once

#include <contract/display.h>
#include <hw/memory_map.h>
#include <stdbool.h>

/* All that stands in for a VGA. The windows here are for a machine where the real ones are empty.
 */
struct screen_memory {
    uint8_t pixels[GRAPHICS_WINDOW_SIZE];
    uint8_t text[TEXT_WINDOW_SIZE];
    struct picture picture;
};

struct display_plan {
    struct display display;       /* for the BIOS */
    bool needs_firmware;          /* the display can only be drawn on with boot services alive */
    bool has_modelled_vga;        /* the assist's, which the BIOS takes for a real one */
    bool is_given_away;           /* to a kernel that draws on the framebuffer itself */
    struct screen_memory *memory; /* NULL on a real VGA */
    bool has_second_cpu;
    uint32_t second_cpu; /* its APIC ID */
    /* What the resident part's page tables must map write-combined; empty if nothing. */
    uint64_t framebuffer_start, framebuffer_end;
    struct linear_mode panel; /* its shape */
};
