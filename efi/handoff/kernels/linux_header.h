/* The start of a Linux kernel file (Documentation/arch/x86/boot.rst in the kernel's source). */
#pragma once

#include <stddef.h>
#include <stdint.h>

#define LINUX_MAGIC              0x53726448 /* "HdrS" */
#define LINUX_COMMAND_LINE_MAGIC 0xa33f
#define LINUX_UNKNOWN_LOADER     0xff

/* The first protocol version with a feature. */
#define LINUX_HAS_INITRD       0x200
#define LINUX_HAS_HEAP         0x201
#define LINUX_HAS_LINE_POINTER 0x202
#define LINUX_HAS_INITRD_MAX   0x203
#define LINUX_HAS_WIDE_SIZE    0x204
#define LINUX_HAS_LINE_MAX     0x206
#define LINUX_HAS_INIT_SIZE    0x20a
#define LINUX_HAS_XLOADFLAGS   0x20c

#define LINUX_LOADED_HIGH  0x01
#define LINUX_CAN_USE_HEAP 0x80

/* The fields keep the protocol's names. */
struct __attribute__((packed)) linux_header {
    uint8_t boot_code[0x20];
    uint16_t cmd_line_magic;
    uint16_t cmd_line_offset;
    uint8_t more_boot_code[0x1cd];
    uint8_t setup_sects;
    uint16_t root_flags;
    uint32_t syssize; /* in paragraphs */
    uint16_t ram_size;
    uint16_t vid_mode;
    uint16_t root_dev;
    uint16_t boot_flag;
    uint16_t jump;
    uint32_t header;
    uint16_t version;
    uint32_t realmode_swtch;
    uint16_t start_sys_seg;
    uint16_t kernel_version;
    uint8_t type_of_loader;
    uint8_t loadflags;
    uint16_t setup_move_size;
    uint32_t code32_start;
    uint32_t ramdisk_image;
    uint32_t ramdisk_size;
    uint32_t bootsect_kludge;
    uint16_t heap_end_ptr;
    uint8_t ext_loader_ver;
    uint8_t ext_loader_type;
    uint32_t cmd_line_ptr;
    uint32_t initrd_addr_max;
    uint32_t kernel_alignment;
    uint8_t relocatable_kernel;
    uint8_t min_alignment;
    uint16_t xloadflags;
    uint32_t cmdline_size;
    uint32_t hardware_subarch;
    uint64_t hardware_subarch_data;
    uint32_t payload_offset;
    uint32_t payload_length;
    uint64_t setup_data;
    uint64_t pref_address;
    uint32_t init_size;
};

_Static_assert(offsetof(struct linux_header, setup_sects) == 0x1f1, "Linux header layout");
_Static_assert(offsetof(struct linux_header, cmd_line_ptr) == 0x228, "Linux header layout");
_Static_assert(offsetof(struct linux_header, init_size) == 0x260, "Linux header layout");
