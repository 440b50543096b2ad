/* The guest's ports. Those that no stand-in has claimed lead to the real bus, with no exit. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "assist/vendor.h"

struct port_device {
    uint16_t first, last;
    uint8_t (*read)(uint16_t port);
    void (*write)(uint16_t port, uint8_t value);
    /* Optional. Without them, an access of 2 or 4 bytes goes to that many ports in turn. */
    uint32_t (*read_wide)(uint16_t port, unsigned size);
    void (*write_wide)(uint16_t port, unsigned size, uint32_t value);
    /* Optional. As many wide accesses as move that many bytes. */
    void (*read_stream)(uint16_t port, void *to, size_t size);
    void (*write_stream)(uint16_t port, const void *from, size_t size);
};

#define PORTS 0x10000

struct port_map {
    uint8_t bitmap[PORT_BITMAP_SIZE];
    uint8_t owners[PORTS]; /* each an index of a device */
};

void ports_start(struct port_map *zeros);

/* The device must stay. Claiming it again does nothing. */
void ports_claim(const struct port_device *device);

bool ports_are_unclaimed(const struct port_device *device);

/* Those of its ports that it holds lead to the real bus again. */
void ports_release(const struct port_device *device);

/* As the guest's IN and OUT, of 1, 2 or 4 bytes. */
uint32_t ports_read(uint16_t port, unsigned size);
void ports_write(uint16_t port, unsigned size, uint32_t value);
void ports_read_many(uint16_t port, unsigned size, void *to, size_t count);
void ports_write_many(uint16_t port, unsigned size, const void *from, size_t count);
