/* int 15h's resident functions, and the two interrupts that read a word of the BDA. */
#include "system/int15.h"

#include "frame/memory.h"
#include "frame/service.h"
#include "mouse/mouse.h"
#include "report/report.h"
#include "system/extension.h"
#include "time/time.h"

static void block_move_service(struct regs *regs)
{
    /* A V86 monitor that passes the call on cannot be helped, nor can it load an overlay. */
    bool moved = !in_virtual_8086() && block_move(regs);

    set_status(regs, moved ? 0 : SYSTEM_UNSUPPORTED);
    set_flag(regs, FLAG_ZF, moved);
}

void system_service(struct regs *regs)
{
    switch (regs->ah) {
    case KEYBOARD_HOOK:
        set_carry(regs, true);
        break;
    case SYSRQ_HOOK:
    case DEVICE_BUSY_HOOK:
    case DEVICE_DONE_HOOK:
        set_status(regs, 0);
        break;
    case EVENT_WAIT:
        event_wait_service(regs);
        break;
    case WAIT:
        wait_service(regs);
        break;
    case BLOCK_MOVE:
        block_move_service(regs);
        break;
    case MOUSE:
        mouse_service(regs);
        break;
    default:
        if (!extension_service(regs) &&
            !(regs->ah == POWER_MANAGEMENT ? apm_service(regs) : machine_service(regs)))
            unsupported(regs, SYSTEM_VECTOR, SYSTEM_UNSUPPORTED);
    }
}

void equipment_service(struct regs *regs)
{
    regs->ax = bda.equipment;
}

void memory_size_service(struct regs *regs)
{
    regs->ax = bda.memory_kib;
}
