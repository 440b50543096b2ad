/* vectors.S */
#pragma once

#include <stdint.h>

struct __attribute__((packed)) vector {
    uint8_t number;
    uint16_t entry;
};

/* Ends with an entry of 0. */
extern const struct vector bios_vectors[];

extern const char return_to_caller[], int15_entry[];

/* Ends of services, for then_jump(). */
extern const char call_tick_hook[], call_mouse_handler[], raise_timer_interrupt[], raise_nmi[];
