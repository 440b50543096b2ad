/* The hardware task switch, which VT-x leaves to the host. */
#pragma once

#include "assist/x86/emulate.h"

struct task_switch {
    uint16_t selector; /* of the new TSS */
    /* In the order of VT-x's exit qualification. A gate is one in the IDT. */
    enum {
        TASK_BY_CALL,
        TASK_BY_IRET,
        TASK_BY_JMP,
        TASK_BY_GATE
    } cause;
    uint64_t return_rip; /* saved in the old TSS */
    bool has_error_code;
    uint32_t error_code;
    bool is_fault;    /* the saved EFLAGS get RF */
    bool is_external; /* error codes get EXT */
};

/*
 * An exception may arise in the old task or in the new one, so all of `cpu` must be loaded in
 * either case. With PAE, the caller loads the four PDPTEs that belong to the new CR3.
 */
enum outcome switch_task(struct processor *cpu, const struct bus *bus,
                         const struct task_switch *request, struct exception *exception);
