/* The guest's physical memory: the machine's, but for what stands in and what is the host's. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* As the guest would, at any length. They return false at an address that it must not touch. */
bool guest_read(uint64_t address, void *to, size_t size);
bool guest_write(uint64_t address, const void *from, size_t size);

/*
 * Puts a page of the host's RAM at an address in the first megabyte. With NULL, the guest's
 * accesses there stop it. This is cheap, above all if nothing changes.
 */
void memory_remap(uint32_t address, void *page);

bool a20_is_open(void);
void a20_set_open(bool open);
