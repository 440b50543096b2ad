#include "system/extension.h"

#include <downshift/extension.h>

#include "frame/far.h"
#include "frame/service.h"
#include "report/finish.h"
#include "video/refresh.h"

extern const char int15_entry[];

static void query(struct regs *regs)
{
    regs->eax = DOWNSHIFT_SIGNATURE;
    regs->ebx = (handoff.display.needs_refresh ? DOWNSHIFT_NEEDS_REFRESH : 0) |
                (handoff.display.kind == DISPLAY_VGA ? DOWNSHIFT_HAS_VGA : 0) |
                (handoff.hardware.has_pic ? DOWNSHIFT_HAS_PIC : 0) |
                (handoff.hardware.has_8042 ? DOWNSHIFT_HAS_8042 : 0) |
                (handoff.hardware.apic_needed ? DOWNSHIFT_APIC_NEEDED : 0) |
                (handoff.verbose ? DOWNSHIFT_VERBOSE : 0);
    regs->ecx = handoff.display.text_address;
    regs->dx = handoff.hardware.serial_port;
    regs->di = handoff.hardware.clock;
    regs->esi = (uint32_t)own_segment() << 16 | (uintptr_t)int15_entry;
}

bool extension_service(struct regs *regs)
{
    if (regs->ebx != DOWNSHIFT_SIGNATURE)
        return false;
    if (regs->ax == DOWNSHIFT_QUERY)
        query(regs);
    else if (regs->ax == DOWNSHIFT_REFRESH)
        refresh_now();
    else if (regs->ax == DOWNSHIFT_EXIT)
        finish(regs->cl);
    else
        return false;
    set_carry(regs, false);
    return true;
}
