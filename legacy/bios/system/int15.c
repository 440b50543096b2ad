/* int 15h's resident functions, and the two interrupts that read a word of the BDA. */
#include "system/int15.h"

#include "frame/far.h"
#include "frame/memory.h"
#include "frame/service.h"
#include "mouse/mouse.h"
#include "report/report.h"
#include "system/extension.h"
#include "time/time.h"

#define LARGEST_MOVE 0x8000 /* words */

struct __attribute__((packed)) descriptor {
    uint16_t limit;
    uint32_t base : 24, access : 8;
    uint8_t flags, base_high;
};

static uint32_t base_at(const struct regs *regs, unsigned offset)
{
    struct descriptor descriptor;

    far_read(&descriptor, regs->es, regs->si + offset, sizeof(descriptor));
    return (uint32_t)descriptor.base_high << 24 | descriptor.base;
}

static void block_move(struct regs *regs)
{
    /* A V86 monitor that passes the call on cannot be helped. */
    bool can_move = !in_virtual_8086() && regs->cx <= LARGEST_MOVE;

    if (can_move)
        copy_linear(base_at(regs, offsetof(struct block_move, destination)),
                    base_at(regs, offsetof(struct block_move, source)),
                    regs->cx * sizeof(uint16_t));
    set_status(regs, can_move ? 0 : SYSTEM_UNSUPPORTED);
    set_flag(regs, FLAG_ZF, can_move);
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
        block_move(regs);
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
