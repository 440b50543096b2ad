/* The firmware's memory map, reduced to what the plan needs to know. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "numbers.h"

#define FOUR_GIB 0x100000000ULL

/* Where ranges overlap, the later use in this list wins. */
enum memory_use {
    MEMORY_FREE,
    MEMORY_LOADER,        /* ours until the handoff, then the payload's */
    MEMORY_BOOT_SERVICES, /* the firmware's until the exit */
    MEMORY_ACPI_TABLES,
    MEMORY_PERSISTENT,
    MEMORY_RESERVED,
    MEMORY_RUNTIME,
    MEMORY_ACPI_NVS,
    MEMORY_UNUSABLE,
};

struct memory_range {
    uint64_t start;
    uint64_t end; /* exclusive */
    enum memory_use use;
};

/* Sorted by address, with no overlap, and neighbours of one use merged. */
struct memory_map {
    struct memory_range *ranges;
    size_t count;
    size_t capacity;
};

/* Marks a range, unless a stronger use has it. Returns false if the map is full. */
bool memory_map_add(struct memory_map *map, uint64_t start, uint64_t end, enum memory_use use);

void memory_map_forget_below(struct memory_map *map, uint64_t address);

/* How far memory runs on from `start` with no gap and no use stronger than `strongest`. */
uint64_t memory_map_reach(const struct memory_map *map, uint64_t start, enum memory_use strongest);

/* The range that holds an address, or NULL. */
const struct memory_range *memory_map_find(const struct memory_map *map, uint64_t address);

const char *memory_use_name(enum memory_use use);
