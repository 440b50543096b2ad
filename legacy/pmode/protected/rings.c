/* Running C in rings 1 to 3. */
#include "protected.h"

#include <pmode/pmode.h>

/* What ring 0 keeps of the stack, for handlers and printing, while outer code runs below it. */
#define INNER_STACK_SIZE 2048

static int (*outer_function)(void);

struct interrupt_frame pm_outward_frame(uintptr_t function, uintptr_t return_to)
{
    volatile uintptr_t *stack = (void *)((uintptr_t)__builtin_frame_address(0) - INNER_STACK_SIZE);
    uint16_t ss;

    __asm__("mov %%ss, %0" : "=r"(ss));
    if (cpu_mode() != MODE_PROTECTED32 || ss != SELECTOR_STACK)
        pm_fail("cannot leave ring 0", "that takes pmode_run()'s own task and 32-bit code");
    *stack = return_to;
    return (struct interrupt_frame){.eip = function, .esp = (uintptr_t)stack};
}

ONLY_32_BIT static void come_back(const void *result)
{
    pm_come_back((intptr_t)result);
}

ONLY_32_BIT static void outer_main(void)
{
    pm_call_in_ring0(come_back, (void *)outer_function());
}

int ring_run(unsigned ring, int (*function)(void))
{
    pm_require_ring0(__func__);
    if (ring > OUTERMOST_RING)
        pm_fail(__func__, "the rings are 0 to 3");
    if (ring == 0)
        return function();

    gdt_set(SELECTOR_OUTER_CODE, pm_program_wide(SEG_CODE_XR, ring));
    gdt_set(SELECTOR_OUTER_DATA, pm_program_wide(SEG_DATA_RW, ring));
    outer_function = function;

    struct interrupt_frame frame = pm_outward_frame((uintptr_t)outer_main, 0);
    frame.cs = SELECTOR_OUTER_CODE | ring;
    frame.ss = frame.ds = frame.es = SELECTOR_OUTER_DATA | ring;
    frame.eflags = cpu_flags();
    return pm_go_outward(&frame, &task_main()->inner_stack[0].esp);
}
