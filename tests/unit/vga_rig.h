/* The VGA model in memory of its own, with what a program would do to it. */
#pragma once

#include <hw/memory_map.h>

#include "assist/devices/vga/vga.h"

#define RIG_BANKS  8
#define RIG_WIDTH  800
#define RIG_HEIGHT 600

enum rig_mode {
    RIG_TEXT,
    RIG_CGA,
    RIG_PLANAR,
    RIG_CHAINED,
    RIG_MODE_X,
    RIG_MODES
};

struct rig {
    struct vga vga;
    uint64_t now;
    unsigned traps; /* accesses that rig_store() and rig_load() found unmapped */
};

struct rig *new_rig(void);
void free_rig(struct rig *rig);

/* Palette register n holds n, and DAC entry n has n % 64 for red and n / 64 for green. */
void rig_set_mode(struct rig *rig, enum rig_mode mode);

void rig_out(struct rig *rig, uint16_t port, uint8_t value);
uint8_t rig_in(struct rig *rig, uint16_t port);
/* `group` is an index port: VGA_ATTRIBUTE and DISPI_INDEX too. */
void rig_set(struct rig *rig, uint16_t group, uint8_t index, uint16_t value);

/* As a guest's: straight to memory where that is mapped. */
void rig_store(struct rig *rig, uint32_t address, uint8_t value);
uint8_t rig_load(struct rig *rig, uint32_t address);
bool rig_is_mapped(struct rig *rig, uint32_t address);
