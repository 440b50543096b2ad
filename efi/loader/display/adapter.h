/* Adapters that obey the VGA's registers. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

struct vga_adapter {
    /* The linear framebuffer, if the adapter has the Bochs mode registers. */
    uint32_t bochs_memory, bochs_memory_size;
};

/*
 * A real graphics card answers on the VGA's ports too, but shows what its own registers say, and
 * only its video BIOS knows how to switch back. So without `any`, only known adapters count.
 */
bool vga_adapter_find(bool any, struct vga_adapter *adapter);
