/* With `firmware = keep`: calls from the resident part into the living firmware. */
#pragma once

#include <hw/memory_map.h>
#include <x86/registers.h>

#include "resident/cpu.h"
#include "resident/firmware_timer.h"
#include "resident/owners/owners.h"

#define FPU_STATE_SIZE   512
#define MAX_MOVED_RANGES 16
#define MAX_LOW_RANGES   (CONVENTIONAL_END / PAGE_SIZE)

/* Low memory that both sides use. `other` holds the contents of whichever is not running. */
struct shared_range {
    uintptr_t *memory;
    uintptr_t *other;
    uint32_t size;
};

/* Extended memory that the payload gets. The firmware's page tables lead to the copy. */
struct moved_range {
    uint32_t start, size;
    void *copy;
};

struct kept_firmware {
    _Alignas(16) uint8_t fpu[FPU_STATE_SIZE];
    _Alignas(16) uint8_t payload_fpu[FPU_STATE_SIZE];
    struct cpu_state cpu;
    struct firmware_timer timer;
    struct shared_range shared[MAX_LOW_RANGES];
    unsigned shared_count;
    struct moved_range moved[MAX_MOVED_RANGES];
    unsigned moved_count;
};

/* Makes the calls below possible. */
void firmware_connect(struct kept_firmware *kept);

bool firmware_is_kept(void);

/*
 * Between these two, boot services and protocols work, and the firmware's timer events run. Stay
 * away from the first megabyte there: it may be swapped or unmapped. `needed` is the controller
 * that is to be looked at, or NULL.
 */
void firmware_enter(struct controller *needed);
void firmware_leave(void);

/*
 * Enters, runs a function that calls the controller's driver at TPL_CALLBACK, and leaves. Returns
 * OWNED_BY_FIRMWARE if it ran to its end, and OWNED_BY_NOBODY if it had to be given up.
 */
enum owner firmware_call(struct controller *controller, void (*function)(void *), void *argument);

static inline void fpu_save(uint8_t (*state)[FPU_STATE_SIZE])
{
    __asm__ volatile("fxsave %0" : "=m"(*state));
}
