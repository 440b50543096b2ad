/* How the loader finds its way into the BIOS image, and the BIOS its way back. */
#pragma once

/* The image starts with room for the EBDA; struct bios_header follows. */
#define EBDA_SIZE 0x400

/*
 * Our GDT begins with a copy of the firmware's, so that its selectors stay valid while the tables
 * change hands. Ours come after.
 */
#define FIRMWARE_GDT_ROOM 0x400
#define SELECTOR_CODE16   0x400 /* based on the BIOS, like the next two */
#define SELECTOR_DATA16   0x408
#define SELECTOR_UNREAL   0x410 /* the same with a 4 GiB limit */
#define SELECTOR_CODE32   0x418 /* flat from here on */
#define SELECTOR_DATA32   0x420
#define SELECTOR_CODE64   0x428
#define SELECTOR_TSS      0x430
#define GDT_SIZE          0x438

/* Offsets in struct way_up. */
#define WAY_UP_ENTRY     0
#define WAY_UP_STACK     8
#define WAY_UP_CR3       12
#define WAY_UP_CR4       16
#define WAY_UP_EFER      20
#define WAY_UP_HAS_EFER  24
#define WAY_UP_FAR_ENTRY 26
#define WAY_UP_GDTR      32
#define WAY_UP_GDT_BASE  34
#define WAY_UP_IDTR      38
#define WAY_UP_IDT_BASE  40
#define WAY_UP_IDT       48
#define WAY_UP_SIZE      160

#ifndef __ASSEMBLER__

#include <hw/bda.h>
#include <stddef.h>
#include <stdint.h>

/* Offsets in the BIOS's segment. */
struct bios_header {
    uint32_t canary;
    uint16_t resident_size; /* the overlays follow in the image */
    uint16_t handoff;
    uint16_t way_up;
    uint16_t come_down;
    uint16_t long_mode_entry;
    uint16_t nmi_real;
    uint16_t nmi_protected;
    uint16_t nmi_long;
    uint16_t limit_fault;
    uint16_t task_fault;
    uint16_t rom_top; /* in the image: what ends at FFFFFh, if there is a ROM area */
    uint16_t rom_top_size;
};

struct __attribute__((packed)) table_register32 {
    uint16_t limit;
    uint32_t base;
};

/*
 * One interrupt table for every mode that the trampoline passes through. Entries are 4, 8 and 16
 * bytes long in real, protected and long mode, so the few that matter never share a byte.
 */
union switch_idt {
    struct far_pointer real[14];
    uint64_t protected_mode[14];
    uint64_t long_mode[7][2];
};

/* For upcalls through VCPI. The loader points the directory's first entry at the table. */
struct v86_pages {
    uint32_t directory[1024];
    uint32_t table[1024];
    uint32_t spare[1024];
};

/* The resident part's CPU state. The loader fills this in. */
struct __attribute__((packed)) way_up {
    uint64_t entry;
    uint32_t stack;
    uint32_t cr3;
    uint32_t cr4;
    uint32_t efer;
    uint16_t has_efer;
    uint32_t far_entry; /* `entry` itself if that is 32-bit code */
    uint16_t far_selector;
    struct table_register32 gdtr;
    struct table_register32 idtr;
    uint32_t unused;
    union switch_idt idt;
};

_Static_assert(offsetof(struct way_up, stack) == WAY_UP_STACK, "legacy/trampoline");
_Static_assert(offsetof(struct way_up, has_efer) == WAY_UP_HAS_EFER, "legacy/trampoline");
_Static_assert(offsetof(struct way_up, far_entry) == WAY_UP_FAR_ENTRY, "legacy/trampoline");
_Static_assert(offsetof(struct way_up, gdtr) == WAY_UP_GDTR, "legacy/trampoline");
_Static_assert(offsetof(struct way_up, gdtr.base) == WAY_UP_GDT_BASE, "legacy/trampoline");
_Static_assert(offsetof(struct way_up, idtr) == WAY_UP_IDTR, "legacy/trampoline");
_Static_assert(offsetof(struct way_up, idtr.base) == WAY_UP_IDT_BASE, "legacy/trampoline");
_Static_assert(offsetof(struct way_up, idt) == WAY_UP_IDT, "legacy/trampoline");
_Static_assert(sizeof(struct way_up) == WAY_UP_SIZE, "legacy/trampoline");

#endif
