#include "resident/firmware_timer.h"

#include <hw/pic.h>
#include <x86/cpu.h>

#include "resident/apic.h"
#include "resident/resident.h"

/* Reserved among the exceptions. */
#define FIRMWARE_TIMER_VECTOR 0x1f
#define BORROWED_VECTOR       0xfe
/* Holds back every vector that the payload is likely to have given the local APIC. */
#define ONLY_THE_BORROWED_VECTOR 0xef
/* After a long absence, a few ticks do as much good as all of them. */
#define MOST_LATE_TICKS 8
#define DECOY_PATIENCE  1000

#define MSR_TSC_DEADLINE 0x6e0 /* IA32_TSC_DEADLINE */

static struct firmware_timer timer;
static volatile uint64_t last_tick;
static void (*timer_comes_back)(void);
static volatile bool may_tick, wants_decoy;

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

/* An EOI ends the highest vector in service. This one is there so that it is not the payload's. */
static bool put_decoy_in_service(void)
{
    if (timer.is_on_8259 || !payload.has_apic)
        return false;

    uint8_t highest = apic_highest_vector(APIC_IN_SERVICE);
    if (!highest || highest > ONLY_THE_BORROWED_VECTOR)
        return false;
    wants_decoy = true;
    apic_send(0, APIC_TO_SELF | APIC_LEVEL_ASSERT | BORROWED_VECTOR);
    for (unsigned tries = DECOY_PATIENCE; wants_decoy && tries; tries--)
        take_pending_interrupt();
    wants_decoy = false;
    return true;
}

static void run_handler(void)
{
    if (!may_tick)
        return;

    bool has_decoy = put_decoy_in_service();
    __asm__ volatile("int %0" : : "i"(FIRMWARE_TIMER_VECTOR) : "memory");
    if (has_decoy && apic_has_vector(APIC_IN_SERVICE, BORROWED_VECTOR))
        apic_write(APIC_EOI, 0);
}

static void run_late_ticks(void)
{
    uint64_t now = read_tsc(), longest = MOST_LATE_TICKS * timer.cycles;

    if (now - last_tick > longest)
        last_tick = now - longest;
    /* Signed, because a borrowed tick may move last_tick past `now`. */
    while ((int64_t)(now - last_tick) >= (int64_t)timer.cycles) {
        last_tick += timer.cycles;
        run_handler();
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
    if (wants_decoy) {
        wants_decoy = false;
        return;
    }
    apic_write(APIC_EOI, 0);
    if (loan == SHARED) {
        payload.missed_a_tick = true;
        take_timer_if_idle();
        run_late_ticks();
    } else {
        last_tick = read_tsc();
        run_handler();
    }
}

void firmware_timer_connect(const struct firmware_timer *found)
{
    timer = *found;
    if (timer.gate)
        resident_set_gate(FIRMWARE_TIMER_VECTOR, *timer.gate);
    resident_set_gate(BORROWED_VECTOR, interrupt_gate(on_borrowed_vector));
    last_tick = read_tsc();
}

void firmware_lend_timer(void (*on_return)(void))
{
    timer_comes_back = on_return;
}

void firmware_timer_borrow(void)
{
    may_tick = payload.missed_a_tick = false;
    /* In special mask mode, a non-specific EOI ends no line that is masked, and all are. */
    if (timer.is_on_8259)
        outb(PIC_MASTER_COMMAND, PIC_SPECIAL_MASK_ON);
    if (!(payload.has_apic = apic_is_enabled()))
        return;

    payload.task_priority = apic_read(APIC_TASK_PRIORITY);
    apic_write(APIC_TASK_PRIORITY, ONLY_THE_BORROWED_VECTOR);
    if (!timer.gate)
        return;
    payload.timer_entry = apic_read(APIC_LVT_TIMER);
    apic_write(APIC_LVT_TIMER, (payload.timer_entry & (APIC_TIMER_PERIODIC | APIC_TIMER_DEADLINE)) |
                                   BORROWED_VECTOR);
    loan = SHARED;
    take_timer_if_idle();
}

void firmware_timer_run(void)
{
    may_tick = timer.gate;
    if (may_tick)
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

    if (timer_comes_back)
        timer_comes_back();
    else if (payload.missed_a_tick && !(payload.timer_entry & APIC_LVT_MASKED))
        apic_send(0, APIC_TO_SELF | APIC_LEVEL_ASSERT | (payload.timer_entry & APIC_VECTOR_MASK));
}

void firmware_timer_give_back(void)
{
    if (loan != NOT_BORROWED)
        give_back_timer();
    if (payload.has_apic)
        apic_write(APIC_TASK_PRIORITY, payload.task_priority);
    if (timer.is_on_8259)
        outb(PIC_MASTER_COMMAND, PIC_SPECIAL_MASK_OFF);
}
