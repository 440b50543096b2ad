/*
 * An injected NMI blocks no other on AMD-V, so the host does that. The block ends with the next
 * IRET, whose exit comes before the instruction. A single step then stops the guest after it.
 */
#include "assist/svm/vmcb.h"

#include <x86/exception.h>

static bool is_at_iret;
static struct {
    uint64_t rip, rsp, trap_flag, dr6;
    uint32_t exception_intercepts;
} before;

void svm_watch_iret(const struct guest *guest)
{
    /* An event would save our TF. Its handler's IRET will do as well. */
    is_at_iret &= guest->to_inject.kind == EVENT_NONE;
    svm_intercept(VMEXIT_IRET, !is_at_iret);
    if (!is_at_iret)
        return;

    before = (typeof(before)){vmcb->rip, vmcb->rsp, vmcb->rflags & FLAG_TF, vmcb->dr6,
                              vmcb->exception_intercepts};
    /* So would a fault, and a return to another task. After that one, any exit must do. */
    vmcb->exception_intercepts = ~(1U << EXC_NMI);
    if (!(vmcb->rflags & FLAG_NT))
        vmcb->rflags |= FLAG_TF;
}

bool svm_follow_iret(struct guest *guest)
{
    svm_intercept(VMEXIT_IRET, false);
    if (!is_at_iret)
        return is_at_iret = vmcb->exit_code == VMEXIT_IRET;

    bool has_moved = vmcb->rip != before.rip || vmcb->rsp != before.rsp;
    bool is_exception = vmcb->exit_code - VMEXIT_EXCP < EXCEPTION_COUNT;
    bool is_our_step = has_moved && vmcb->exit_code == VMEXIT_EXCP + EXC_DB && !before.trap_flag &&
                       !(guest->cpu.rflags & FLAG_NT);

    vmcb->exception_intercepts = before.exception_intercepts;
    if (!has_moved)
        vmcb->rflags = (vmcb->rflags & ~FLAG_TF) | before.trap_flag;
    if (is_our_step)
        vmcb->dr6 = before.dr6;
    guest->blocks_nmi = is_at_iret = !has_moved && !is_exception;
    return is_our_step;
}
