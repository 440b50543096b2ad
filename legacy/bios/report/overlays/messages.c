/* Tells the user what a payload did that the BIOS has no answer to. */
#include "report/report.h"

#include <downshift/extension.h>
#include <x86/exception.h>

#include "frame/far.h"
#include "frame/service.h"
#include "report/finish.h"
#include "report/print.h"

struct iret_frame {
    uint16_t ip, cs, flags;
};

static struct iret_frame frame_of(const struct regs *regs)
{
    struct iret_frame frame;

    far_read(&frame, regs->caller_ss, regs->caller_esp, sizeof(frame));
    return frame;
}

static void print_field(const char *name, uint32_t value, unsigned digits)
{
    print(name);
    print_hex(value, digits);
}

void report_unsupported(const struct regs *regs, uint8_t vector)
{
    struct iret_frame frame = frame_of(regs);

    print_message("unsupported call:");
    print_field(" int ", vector, 2);
    print_field("h AX=", regs->ax, 4);
    print_field("h from ", frame.cs, 4);
    print_field(":", frame.ip, 4);
    print("\n");
}

void report_limit(enum limit limit)
{
    static const char *const explanations[] = {
        [LIMIT_V86_KEYBOARD] = "the firmware's keyboards cannot be read",
        [LIMIT_V86_READ] = "this disk cannot be read",
        [LIMIT_V86_WRITE] = "this disk cannot be written",
        [LIMIT_UNSAVED_WRITES] = "the RAM for unsaved writes is full",
        [LIMIT_PLANAR_MODES] = "video modes 0Dh to 12h need a VGA adapter",
    };
    static uint8_t reported;

    if (reported >> limit & 1)
        return;
    reported |= 1 << limit;
    print_message(explanations[limit]);
    print(limit > LIMIT_V86_WRITE ? "\n" : " in virtual-8086 mode without VCPI\n");
}

void report_exception(const struct regs *regs, uint8_t vector)
{
    struct iret_frame frame = frame_of(regs);
    uint16_t fs, gs;

    __asm__("mov %%fs, %0; mov %%gs, %1" : "=r"(fs), "=r"(gs));
    print_message("exception ");
    print(exception_mnemonic(vector));
    print_field(" vector ", vector, 2);
    print_field("h in real mode at ", frame.cs, 4);
    print_field(":", frame.ip, 4);
    print_field(" FLAGS=", frame.flags, 4);
    print_field("\n  EAX=", regs->eax, 8);
    print_field(" EBX=", regs->ebx, 8);
    print_field(" ECX=", regs->ecx, 8);
    print_field(" EDX=", regs->edx, 8);
    print_field("\n  ESI=", regs->esi, 8);
    print_field(" EDI=", regs->edi, 8);
    print_field(" EBP=", regs->ebp, 8);
    print_field(" ESP=", regs->caller_esp + sizeof(frame), 8);
    print_field("\n  DS=", regs->ds, 4);
    print_field(" ES=", regs->es, 4);
    print_field(" FS=", fs, 4);
    print_field(" GS=", gs, 4);
    print_field(" SS=", regs->caller_ss, 4);
    print("\n");
    finish(DOWNSHIFT_EXIT_EXCEPTION + vector);
}
