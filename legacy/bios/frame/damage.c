#include "frame/damage.h"

#include <contract/trampoline.h>

#include "frame/far.h"
#include "frame/memory.h"
#include "frame/service.h"
#include "trampoline/trampoline.h"

/* What a call has put on the caller's stack: the IRET frame, and the stub's address below it. */
#define STUB_SIZE  2
#define FRAME_SIZE 6

#define LEAST_STACK 0x80

/* One lies at the BIOS's lowest address, and one at the end of its stack. */
extern const volatile uint32_t first_canary, stack_canary;
extern const uint32_t resident_code[], resident_end[];
extern const uint8_t font_window[], resident_size[];

struct damage damage;
bool font_window_is_taken;

bool is_vital(uint32_t address, uint32_t size)
{
    return address < linear_of(resident_end) && address + size > linear_of(NULL) + EBDA_SIZE;
}

void give_up(uint8_t cause, struct far_pointer place)
{
    if (!in_virtual_8086()) {
        a20_open();
        start_spare(handoff.overlays, place, cause);
    }
    /* A V86 monitor allows no new start, so this copy has to try. */
    damage = (struct damage){place, cause};
    report_damage();
}

void check_code(void)
{
    static uint32_t first_sum;
    uint32_t sum = 0;

    for (const uint32_t *word = resident_code; word < resident_end; word++)
        sum += *word;
    if (first_sum && sum != first_sum && !damage.cause)
        give_up(DAMAGE_OVERWRITTEN, (struct far_pointer){0});
    first_sum = sum;
}

void run_service(struct regs *regs, void (*service)(struct regs *regs))
{
    struct far_pointer stack = {regs->caller_esp + FRAME_SIZE, regs->caller_ss};
    uint32_t frame = linear(regs->caller_ss, regs->caller_esp);
    uint8_t cause = 0;

    if (frame - linear_of(font_window) < (size_t)(resident_size - font_window))
        font_window_is_taken = true;
    /* A frame with unused variables can step over the canary. */
    if (stack_canary != CANARY || (uintptr_t)regs < (uintptr_t)&stack_canary + LEAST_STACK)
        cause = DAMAGE_STACK_OVERFLOW;
    if (first_canary != CANARY && (uintptr_t)regs > (uintptr_t)&stack_canary)
        cause = DAMAGE_OVERWRITTEN;
    if (stack.segment != own_segment() && is_vital(frame - STUB_SIZE, STUB_SIZE + FRAME_SIZE))
        cause = DAMAGE_CALLERS_STACK;
    if (cause && !damage.cause)
        give_up(cause, stack);
    service(regs);
}
