#include "resident/resident.h"

#include <contract/trampoline.h>
#include <contract/upcall.h>
#include <hw/pic.h>
#include <x86/exception.h>

#include "resident/disks/drives.h"
#include "resident/input/firmware/upcalls.h"
#include "resident/power.h"
#include "resident/screen.h"

struct resident resident;

/*
 * An 8259 whose request has been masked meanwhile answers with its IRQ7. That is vector 0Fh where a
 * BIOS puts the chip, and 17h one place on. No processor raises either.
 */
static bool is_spurious_irq(uint8_t vector)
{
    return vector > EXC_NM && vector % PIC_LINES == IRQ_SPURIOUS_MASTER;
}

/* The compiler takes the vector that the stub pushed for an error code, and removes it. */
__attribute__((interrupt)) void resident_interrupt(uintptr_t *frame, uintptr_t pushed)
{
    uint8_t vector = pushed;

    if (vector < EXCEPTION_COUNT && vector != EXC_NMI && !is_spurious_irq(vector)) {
        bool has_code = exception_has_error_code(vector);
        resident.on_fault(&(struct fault){vector, has_code ? frame[0] : 0, frame[has_code]});
    }
    if (resident.on_interrupt)
        resident.on_interrupt(vector);
}

struct native_gate resident_set_gate(uint8_t vector, struct native_gate gate)
{
    struct native_gate *idt = (struct native_gate *)resident.cpu.idtr.base, old = idt[vector];

    idt[vector] = gate;
    return old;
}

void resident_descend(uint32_t result)
{
    load_idt(&resident.switch_idtr);
    __asm__ volatile("push %0\n"
                     "push %1\n" FAR_RETURN
                     :
                     : "i"(SELECTOR_CODE16), "r"((uintptr_t)resident.come_down), "D"(result),
                       "S"(resident.bios_segment)
                     : "memory");
    __builtin_unreachable();
}

uint32_t resident_serve(uint32_t function, uint32_t argument)
{
    switch (function) {
    case UPCALL_REFRESH:
        screen_refresh(argument);
        return 0;
    case UPCALL_POWEROFF:
        reset_system(EfiResetShutdown);
        return 0;
    case UPCALL_REBOOT:
        reset_system(EfiResetCold);
        return 0;
    case UPCALL_TRANSFER:
        return drives_serve_upcall(argument);
    case UPCALL_READ_KEY:
        return keyboard_next_byte();
    case UPCALL_TELL_MOUSE:
        return mouse_answer(argument);
    case UPCALL_READ_MOUSE:
        return mouse_next_packet();
    default:
        return UPCALL_IMPOSSIBLE;
    }
}

_Noreturn void resident_upcall(uint32_t function, uint32_t argument)
{
    load_idt(&resident.cpu.idtr);
    resident_descend(resident_serve(function, argument));
}
