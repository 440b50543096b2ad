/* Telling the user about an exception. */
#include "../console/output.h"
#include "protected.h"

#include <pmode/pmode.h>

bool (*pm_exception_catcher)(struct interrupt_frame *frame);

static const char *description(unsigned vector)
{
    static const char *const descriptions[] = {
        [EXC_DE] = "divide error",
        [EXC_DB] = "debug",
        [EXC_NMI] = "non-maskable interrupt",
        [EXC_BP] = "breakpoint",
        [EXC_OF] = "overflow",
        [EXC_BR] = "bound exceeded",
        [EXC_UD] = "invalid opcode",
        [EXC_NM] = "no coprocessor",
        [EXC_DF] = "double fault",
        [EXC_TS] = "invalid TSS",
        [EXC_NP] = "not present",
        [EXC_SS] = "stack fault",
        [EXC_GP] = "general protection",
        [EXC_PF] = "page fault",
        [EXC_MF] = "x87 error",
        [EXC_AC] = "alignment check",
        [EXC_MC] = "machine check",
        [EXC_XF] = "SIMD error",
    };

    if (vector < sizeof descriptions / sizeof *descriptions && descriptions[vector])
        return descriptions[vector];
    return "unexpected";
}

bool pm_frame_has_stack(const struct interrupt_frame *frame)
{
    return frame->eflags & FLAG_VM || frame->cs & SELECTOR_RPL_MASK;
}

void exception_print(const struct interrupt_frame *frame, int indent)
{
    bool has_stack = pm_frame_has_stack(frame);

    printf("%s %s, vector %02Xh, ", exception_mnemonic(frame->vector), description(frame->vector),
           frame->vector);
    if (exception_has_error_code(frame->vector))
        printf("error code %04X", frame->error_code);
    else
        printf("no error code");
    printf(", at %04X:%08X", frame->cs, frame->eip);
    if (frame->vector == EXC_PF)
        printf(", CR2=%08X", read_cr2());
    printf("\n%*sEAX=%08X EBX=%08X ECX=%08X EDX=%08X EFLAGS=%06X\n", indent, "", frame->eax,
           frame->ebx, frame->ecx, frame->edx, frame->eflags);
    printf("%*sESI=%08X EDI=%08X EBP=%08X ESP=%08X SS=%02X DS=%02X\n", indent, "", frame->esi,
           frame->edi, frame->ebp, has_stack ? frame->esp : (uint16_t)frame->unused,
           has_stack ? frame->ss : frame->unused >> 16,
           frame->eflags & FLAG_VM ? frame->v86_ds : frame->ds);
}

static _Noreturn void report_and_exit(const struct interrupt_frame *frame)
{
    static bool reporting;

    disable_interrupts();
    /* If printing faults too, the exit code at least gets out. */
    if (!reporting) {
        reporting = true;
        console_colour(COLOUR_LIGHT_RED, COLOUR_BLACK);
        pm_start_line();
        printf("downshift: exception ");
        exception_print(frame, 2);
        console_colour(COLOUR_GREY, COLOUR_BLACK);
    }
    exit(DOWNSHIFT_EXIT_EXCEPTION + frame->vector % DOWNSHIFT_EXIT_EXCEPTION);
}

void exception_default(struct interrupt_frame *frame)
{
    if (!pm_exception_catcher || !pm_exception_catcher(frame))
        report_and_exit(frame);
}

/* Runs as a task, so the registers are in the TSS of the task that failed, and not in a frame. */
_Noreturn void pm_report_double_fault(const struct tss *failed)
{
    report_and_exit(&(struct interrupt_frame){
        .vector = EXC_DF,
        .eax = failed->eax,
        .ebx = failed->ebx,
        .ecx = failed->ecx,
        .edx = failed->edx,
        .esi = failed->esi,
        .edi = failed->edi,
        .ebp = failed->ebp,
        .eip = failed->eip,
        .eflags = failed->eflags,
        .cs = failed->cs,
        .ds = failed->ds,
        .v86_ds = failed->ds,
        .ss = failed->ss,
        .esp = failed->esp,
        .unused = failed->ss << 16 | (uint16_t)failed->esp,
    });
}
