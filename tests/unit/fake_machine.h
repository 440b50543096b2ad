/* A platform for the formats, with files in memory and a memory map like OVMF's. */
#pragma once

#include <hw/memory_map.h>

#include "loader/formats/formats.h"

#define FAKE_CONVENTIONAL_END (620 * KIB)
#define FAKE_NVS_START        0x806000
#define FAKE_NVS_END          0x900000
#define FAKE_MEMORY_END       (64 * MIB)

struct fake_machine {
    struct settings settings;
    struct display display;
    struct load load;
    struct launch launch;
    struct problem problem;
    char announced[4096];
    uint64_t kept_bytes;
    unsigned open_files, files_opened_for_writing;
};

extern struct fake_machine machine;

/* Frees all that was allocated, and forgets the files and the settings. */
void fake_reset(void);

/*
 * The bytes stay the caller's, and names with the same ones are one file. It may claim to be
 * longer; the rest reads as zeros.
 */
void fake_add_file(const char *name, const void *bytes, size_t length, uint64_t size);

/* Adds a file and loads it as the payload. Aborts if the outcome breaks a rule of every launch. */
bool fake_load(const char *name, const void *bytes, size_t size);
bool fake_load_named(const char *name);

/* What the payload would find at an address after the placements, or NULL if nothing is there. */
const void *fake_memory(uint32_t address);
