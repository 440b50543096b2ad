/* A table of byte code that names devices, for systems that look for them nowhere else. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define MAX_ISA_DEVICES 7
#define SSDT_ROOM       1024

/* The digits of "PNP0303" and its like. */
enum pnp_id {
    PNP_KEYBOARD = 0x0303,
    PNP_IDE_CHANNEL = 0x0600,
    PNP_FLOPPY_CONTROLLER = 0x0700,
    PNP_MOUSE = 0x0f13,
};

struct isa_device {
    enum pnp_id id;
    struct {
        uint16_t first;
        uint8_t count; /* 0 if there are none */
    } ports[2];
    uint8_t irq;
    uint8_t dma_channel; /* 0 for none */
};

struct isa_devices {
    struct isa_device each[MAX_ISA_DEVICES];
    size_t count;
};

/* Whether the DSDT at an address has that ID anywhere. The device may still be switched off. */
bool dsdt_mentions(uint64_t dsdt, enum pnp_id id);

/* Writes a table that goes with that DSDT, but for its checksum. Returns its size. */
size_t ssdt_write(uint8_t *to, uint64_t dsdt, const struct isa_devices *devices);
