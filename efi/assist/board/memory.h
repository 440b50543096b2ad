/* The guest's physical memory: the machine's, but for what stands in and what is the host's. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "assist/vendor.h"
#include "memory/map.h"

/* Memory that is no RAM. Accesses that stop the guest come here, and cross no page. */
struct memory_device {
    uint64_t start, end;
    void (*read)(uint64_t address, void *to, size_t size);
    void (*write)(uint64_t address, const void *from, size_t size);
};

/* Makes tables that map all to itself. Returns false if it has too few pages for them. */
bool memory_start(const struct vendor *for_vendor, void *pages, unsigned count);

/* Takes the host's pages out of them. Returns false if out of tables. */
bool memory_hide(uint64_t start, uint64_t end);

/* Makes whole pages lead to others, or to themselves again. Returns false if out of tables. */
bool memory_divert(uint64_t start, uint64_t size, uint64_t to);

void memory_describe(struct controls *controls);

/* Before the guest runs: has the processor forget what the tables no longer say. */
void memory_settle(void);

/* The device must stay, and be whole pages. Returns false if out of tables. */
bool memory_claim(const struct memory_device *device);

/* Gives its pages back to what the machine has there. */
void memory_release(const struct memory_device *device);

enum memory_miss {
    MISS_DEVICE, /* the instruction has to be carried out in software */
    MISS_MENDED, /* there were no tables for the address yet */
    MISS_FORBIDDEN,
};

/* Why an access stopped the guest. */
enum memory_miss memory_explain(uint64_t address);

/* As the guest would, at any length. They return false at an address that it must not touch. */
bool guest_read(uint64_t address, void *to, size_t size);
bool guest_write(uint64_t address, const void *from, size_t size);

/* For a stand-in's DMA, which knows no A20 gate: up to the page's end. NULL if it is no RAM. */
void *memory_for_dma(uint32_t address);

/* Where guest_read() or guest_write() last failed. */
extern uint64_t forbidden_address;

/*
 * Puts a page of the host's RAM at an address in the first megabyte. With NULL, the guest's
 * accesses there stop it. This is cheap, above all if nothing changes.
 */
void memory_remap(uint32_t address, void *page);

bool a20_is_open(void);
void a20_set_open(bool open);
