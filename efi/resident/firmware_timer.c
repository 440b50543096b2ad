#include "resident/firmware_timer.h"

#include <x86/cpu.h>

#include "resident/chips/apic.h"
#include "resident/patience.h"
#include "resident/resident.h"
#include "uefi/firmware.h"

#define BORROWED_VECTOR 0xfe
/* Holds back every vector that the payload is likely to have given the local APIC. */
#define ONLY_THE_BORROWED_VECTOR 0xef
/* After a long absence, a few ticks do as much good as many. The first makes up for the rest. */
#define MOST_LATE_TICKS 8
/* The two clocks differ a little, so a tick may be early by this part of a period. */
#define EARLINESS 4

#define MSR_TSC_DEADLINE 0x6e0 /* IA32_TSC_DEADLINE */

static struct firmware_timer timer;
static volatile uint64_t last_tick;
static void (*timer_comes_back)(void);
static volatile bool may_tick;
static struct native_gate usual_gate; /* by which the assist passes the vector to its guest */

/*
 * A running count cannot be put back. So the APIC's timer is shared while the payload has it
 * running: it keeps its pace, and only its vector is ours.
 */
static volatile enum {
    NOT_BORROWED,
    SHARED,
    TAKEN
} loan;

static struct {
    bool has_apic;
    volatile bool missed_a_tick;
    uint32_t task_priority, timer_entry, timer_divide;
} payload;

/* Leaving TPL_HIGH_LEVEL runs the events that are due, with interrupts on. */
static void tick(uint64_t periods)
{
    last_tick += periods * timer.cycles;

    EFI_TPL level = boot_services->RaiseTPL(TPL_HIGH_LEVEL);
    timer.handler(periods * timer.period * TIMER_UNITS_PER_MICROSECOND);
    boot_services->RestoreTPL(level);
    disable_interrupts();
}

static void run_late_ticks(void)
{
    uint64_t now = read_tsc() + timer.cycles / EARLINESS;

    /* Signed, because a tick within a tick may move last_tick past `now`. */
    while (may_tick && (int64_t)(now - last_tick) >= (int64_t)timer.cycles) {
        uint64_t late = (now - last_tick) / timer.cycles;

        tick(late > MOST_LATE_TICKS ? late - MOST_LATE_TICKS + 1 : 1);
    }
}

static bool payloads_timer_runs(void)
{
    if (payload.timer_entry & APIC_TIMER_DEADLINE)
        return read_msr(MSR_TSC_DEADLINE);
    return apic_read(payload.timer_entry & APIC_TIMER_PERIODIC ? APIC_TIMER_INITIAL
                                                               : APIC_TIMER_CURRENT);
}

static void end_sharing(void)
{
    if (loan == SHARED && apic_has_vector(APIC_REQUESTED, BORROWED_VECTOR))
        payload.missed_a_tick = true;
}

static void take_timer_if_idle(void)
{
    if (!timer_comes_back && payloads_timer_runs())
        return;
    end_sharing();
    loan = TAKEN;
    payload.timer_divide = apic_read(APIC_TIMER_DIVIDE);
    apic_write(APIC_TIMER_DIVIDE, APIC_DIVIDE_BY_1);
    apic_write(APIC_LVT_TIMER, APIC_TIMER_PERIODIC | BORROWED_VECTOR);
    apic_write(APIC_TIMER_INITIAL, timer.apic_counts);
}

static __attribute__((interrupt)) void on_borrowed_vector(__attribute__((unused)) void *frame)
{
    apic_write(APIC_EOI, 0);
    if (loan == SHARED) {
        payload.missed_a_tick = true;
        take_timer_if_idle();
    }
    if (loan != NOT_BORROWED) {
        run_late_ticks();
        patience_check();
    }
}

void firmware_timer_connect(const struct firmware_timer *found)
{
    timer = *found;
    last_tick = read_tsc();
}

void firmware_lend_timer(void (*on_return)(void))
{
    timer_comes_back = on_return;
}

void firmware_timer_borrow(void)
{
    payload.missed_a_tick = false;
    if (!(payload.has_apic = apic_is_enabled()))
        return;

    usual_gate = resident_set_gate(BORROWED_VECTOR, interrupt_gate(on_borrowed_vector));
    payload.task_priority = apic_read(APIC_TASK_PRIORITY);
    apic_write(APIC_TASK_PRIORITY, ONLY_THE_BORROWED_VECTOR);
    payload.timer_entry = apic_read(APIC_LVT_TIMER);
    apic_write(APIC_LVT_TIMER, (payload.timer_entry & (APIC_TIMER_PERIODIC | APIC_TIMER_DEADLINE)) |
                                   BORROWED_VECTOR);
    loan = SHARED;
    take_timer_if_idle();
}

void firmware_timer_run(void)
{
    /* The payload may have set the time-stamp counter back. */
    if ((int64_t)(last_tick - read_tsc()) > (int64_t)timer.cycles)
        last_tick = read_tsc();
    may_tick = timer.handler;
    run_late_ticks();
}

static void give_back_timer(void)
{
    if (loan == TAKEN) {
        apic_write(APIC_TIMER_INITIAL, 0);
        apic_write(APIC_TIMER_DIVIDE, payload.timer_divide);
    }
    apic_write(APIC_LVT_TIMER, payload.timer_entry);
    end_sharing();
    loan = NOT_BORROWED;
    if (apic_has_vector(APIC_REQUESTED, BORROWED_VECTOR))
        take_pending_interrupt();
    resident_set_gate(BORROWED_VECTOR, usual_gate);

    if (timer_comes_back)
        timer_comes_back();
    else if (payload.missed_a_tick && !(payload.timer_entry & APIC_LVT_MASKED))
        apic_send(0, APIC_TO_SELF | APIC_LEVEL_ASSERT | (payload.timer_entry & APIC_VECTOR_MASK));
}

void firmware_timer_give_back(void)
{
    may_tick = false;
    if (loan != NOT_BORROWED)
        give_back_timer();
    if (payload.has_apic)
        apic_write(APIC_TASK_PRIORITY, payload.task_priority);
}
