/*
 * The Virtual Control Program Interface, through which EMM386 and its kin lend ring 0 to a program
 * in virtual-8086 mode. Assembler may include this.
 */
#pragma once

#include <contract/trampoline.h>

#define VCPI_INTERRUPT 0x67
#define VCPI_DETECT    0xde00
#define VCPI_CONNECT   0xde01
#define VCPI_SWITCH    0xde0c

/*
 * The monitor needs a GDT in the first megabyte. It starts with SELECTOR_CODE16 and
 * SELECTOR_DATA16, as the real one has them, and its base is lowered to match.
 */
#define VCPI_SELECTOR_FLAT    (SELECTOR_CODE16 + 0x10)
#define VCPI_SELECTOR_TSS     (SELECTOR_CODE16 + 0x18)
#define VCPI_SELECTOR_MONITOR (SELECTOR_CODE16 + 0x20)
#define VCPI_MONITOR_ENTRIES  3

#define VCPI_LINK_OWN_ADDRESS 22
#define VCPI_LINK_MONITOR     26

#ifndef __ASSEMBLER__

#include <stdbool.h>

struct __attribute__((packed)) vcpi_link {
    /* What VCPI_SWITCH loads. The two tables are given by their registers' linear addresses. */
    uint32_t cr3;
    uint32_t gdtr_address;
    uint32_t idtr_address;
    uint16_t ldtr;
    uint16_t tr;
    uint32_t eip;
    uint16_t cs;

    uint32_t own_address;
    uint32_t monitor_offset;
    uint16_t monitor_selector;
    struct table_register32 gdtr;
    uint64_t code, data, flat, tss;
    uint64_t monitor[VCPI_MONITOR_ENTRIES];
};

_Static_assert(offsetof(struct vcpi_link, own_address) == VCPI_LINK_OWN_ADDRESS, "vcpi.S");
_Static_assert(offsetof(struct vcpi_link, monitor_offset) == VCPI_LINK_MONITOR, "vcpi.S");

extern struct vcpi_link vcpi_link;
extern struct way_up way_up;
extern const char vcpi_arrival[];

/* Fills in vcpi_link. Returns false if the monitor has no VCPI. */
bool vcpi_connect(void);

/* go_up() from virtual-8086 mode. Returns UPCALL_IMPOSSIBLE if the monitor refuses. */
uint32_t vcpi_go_up(uint32_t function, uint32_t argument);

#endif
