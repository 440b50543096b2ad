/* Real mode does not say whether a vector was a fault, an IRQ or an INT instruction. */
#include "frame/damage.h"
#include "frame/far.h"
#include "frame/service.h"
#include "report/report.h"

/* A fault comes straight back, from the same place. Nothing else does so this often in a tick. */
#define FAULT_REPEATS 200

void possible_fault(const struct regs *regs, uint8_t vector)
{
    static uint32_t last_place, last_tick;
    static uint8_t repeats;
    uint32_t place;

    far_read(&place, regs->caller_ss, regs->caller_esp, sizeof(place));
    /* A loop around an INT instruction comes from one place too, but it counts in a register. */
    place ^= regs->ecx;
    if (place != last_place || bda.ticks != last_tick)
        repeats = 0;
    last_place = place;
    last_tick = bda.ticks;
    if (++repeats == FAULT_REPEATS) {
        check_code();
        report_exception(regs, vector);
    }
}
