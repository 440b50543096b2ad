#include "start.h"

#include <downshift/extension.h>

#include "../../trampoline/trampoline.h"
#include "bios.h"
#include "callout.h"
#include "far.h"
#include "memory.h"
#include "overlay.h"
#include "print.h"
#include "refresh.h"
#include "video/video.h"

#define BOOTSTRAP_INTERRUPT 0x19
#define NOTICE_PIECE        64

void print_notices(void)
{
    char piece[NOTICE_PIECE + 1] = {0};
    uint32_t next = handoff.notices;

    /* The loader's buffer is zero to its end, so a last byte of 0 means that the text is over. */
    do {
        copy_linear(linear_of(piece), next, NOTICE_PIECE);
        print(piece);
        next += NOTICE_PIECE;
    } while (piece[NOTICE_PIECE - 1]);
    refresh_now();
}

void start_real(const struct start *start)
{
    struct regs regs = {0};

    regs.eax = start->eax;
    regs.ebx = start->ebx;
    regs.edx = start->edx;
    regs.ds = regs.es = regs.fs = regs.gs = start->data_segment;
    regs.caller_ss = start->ss;
    regs.caller_esp = start->sp;
    active_overlay = NULL;
    leave_bios(&regs, (struct far_pointer){start->eip, start->cs}, start->interrupts_on);
}

void start_payload(void)
{
    const struct start *start = &handoff.start;

    if (start->vbe_mode && !vbe_set_mode(start->vbe_mode)) {
        print_message("error: cannot set the video mode that the kernel asks for\n");
        finish(DOWNSHIFT_EXIT_ERROR);
    }
    switch (start->mode) {
    case START_REAL:
        start_real(start);
    case START_PROTECTED:
        active_overlay = NULL;
        start_protected(start->eax, start->ebx, start->eip);
    case START_NOTHING:
        finish(start->eax);
    default:
        call_interrupt(BOOTSTRAP_INTERRUPT, &(struct regs){0});
        finish(DOWNSHIFT_EXIT_ERROR);
    }
}
