/* The records of the Multiboot specification, version 0.6.96, with its field names. */
#pragma once

#include <contract/e820.h>
#include <stddef.h>

#define MULTIBOOT_HEADER_MAGIC  0x1badb002
#define MULTIBOOT_LOADER_MAGIC  0x2badb002
#define MULTIBOOT2_HEADER_MAGIC 0xe85250d6

/* In the header's flags. A loader must understand every one that is set in the low half. */
#define MULTIBOOT_WANTS_ALIGNMENT 0x00001
#define MULTIBOOT_WANTS_MEMORY    0x00002
#define MULTIBOOT_WANTS_VIDEO     0x00004
#define MULTIBOOT_DEMANDS         0x0ffff
#define MULTIBOOT_HAS_ADDRESSES   0x10000

#define MULTIBOOT_MODE_GRAPHICS 0

struct multiboot_header {
    uint32_t magic, flags, checksum;
    uint32_t header_addr, load_addr, load_end_addr, bss_end_addr, entry_addr;
    uint32_t mode_type, width, height, depth;
};

/* In the information's flags. */
#define MULTIBOOT_INFO_MEMORY       0x0001
#define MULTIBOOT_INFO_COMMAND_LINE 0x0004
#define MULTIBOOT_INFO_MODULES      0x0008
#define MULTIBOOT_INFO_MEMORY_MAP   0x0040
#define MULTIBOOT_INFO_LOADER_NAME  0x0200
#define MULTIBOOT_INFO_VBE          0x0800
#define MULTIBOOT_INFO_FRAMEBUFFER  0x1000

enum multiboot_framebuffer_type {
    MULTIBOOT_FRAMEBUFFER_INDEXED,
    MULTIBOOT_FRAMEBUFFER_RGB,
    MULTIBOOT_FRAMEBUFFER_TEXT,
};

struct multiboot_colour {
    uint8_t position, size;
};

struct multiboot_info {
    uint32_t flags;
    uint32_t mem_lower, mem_upper;
    uint32_t boot_device;
    uint32_t cmdline;
    uint32_t mods_count, mods_addr;
    uint32_t syms[4];
    uint32_t mmap_length, mmap_addr;
    uint32_t drives_length, drives_addr;
    uint32_t config_table;
    uint32_t boot_loader_name;
    uint32_t apm_table;
    uint32_t vbe_control_info, vbe_mode_info;
    uint16_t vbe_mode, vbe_interface_seg, vbe_interface_off, vbe_interface_len;
    uint64_t framebuffer_addr;
    uint32_t framebuffer_pitch, framebuffer_width, framebuffer_height;
    uint8_t framebuffer_bpp, framebuffer_type;
    /* The specification's text has the colours at 110; its header, which kernels use, at 112. */
    uint16_t padding;
    struct multiboot_colour red, green, blue;
};

/* VBE's two information blocks. The BIOS fills them in, but for what a text mode needs. */
struct multiboot_vbe {
    uint8_t control_info[512];
    struct {
        uint8_t unused[18];
        uint16_t width, height;
        uint8_t rest[234];
    } mode_info;
};

struct multiboot_module {
    uint32_t mod_start, mod_end, string, reserved;
};

struct __attribute__((packed)) multiboot_range {
    uint32_t size; /* of what follows */
    struct e820_entry entry;
};

_Static_assert(offsetof(struct multiboot_info, mmap_length) == 44, "Multiboot layout");
_Static_assert(offsetof(struct multiboot_info, framebuffer_addr) == 88, "Multiboot layout");
_Static_assert(offsetof(struct multiboot_info, red) == 112, "Multiboot layout");
