#include "keep/timer.h"

#include <hw/pic.h>
#include <x86/cpu.h>

#include "firmware/console.h"
#include "firmware/firmware.h"
#include "machine/clock.h"
#include "machine/stopwatch.h"
#include "resident/apic.h"
#include "resident/firmware.h"
#include "resident/resident.h"

/* In microseconds. */
#define USUAL_TICK     10000
#define SHORTEST_TICK  4000
#define TIMER_PATIENCE 250000

#define TIMER_UNITS_PER_MICROSECOND 10

/* The Platform Initialization specification's timer protocol, as far as it is needed. */
static const EFI_GUID timer_protocol_guid = {
    0x26baccb3, 0x6f42, 0x11d4, {0xbc, 0xe7, 0x00, 0x80, 0xc7, 0x3c, 0x88, 0x81}};

struct timer_protocol {
    void *register_handler;
    EFI_STATUS(EFIAPI *set_period)(struct timer_protocol *self, UINT64 period);
    EFI_STATUS(EFIAPI *get_period)(struct timer_protocol *self, UINT64 *period);
};

/* Likewise EFI_LEGACY_8259_PROTOCOL, of Intel's CSM specification. */
static const EFI_GUID legacy_8259_guid = {
    0x38321dba, 0x4fe0, 0x4e17, {0x8a, 0xec, 0x41, 0x30, 0x55, 0xea, 0xed, 0xc1}};

typedef EFI_STATUS EFIAPI end_of_interrupt(void *self, UINT32 irq);

struct legacy_8259 {
    void *others[8];
    end_of_interrupt *end;
};

static uint32_t tick_microseconds;
static struct firmware_timer found;
static end_of_interrupt *firmwares_end;

static uint32_t firmware_tick(void)
{
    struct timer_protocol *timer = protocol_anywhere(timer_protocol_guid);
    UINT64 period;

    if (!timer || EFI_ERROR(timer->get_period(timer, &period)) || !period)
        return USUAL_TICK;
    period /= TIMER_UNITS_PER_MICROSECOND;
    /* USB keys come only as often as it ticks. */
    if (period > USUAL_TICK &&
        !EFI_ERROR(timer->set_period(timer, USUAL_TICK * TIMER_UNITS_PER_MICROSECOND)))
        return USUAL_TICK;
    return period < SHORTEST_TICK ? SHORTEST_TICK : period;
}

void timer_ask_period(void)
{
    tick_microseconds = firmware_tick();
}

static EFI_STATUS EFIAPI end_unless_kept(void *self, UINT32 irq)
{
    return firmware_is_kept() ? EFI_SUCCESS : firmwares_end(self, irq);
}

/* Special mask mode guards the payload's IRQs from that EOI too, but not on an emulated 8259. */
void timer_catch_eoi(void)
{
    struct legacy_8259 *pic = protocol_anywhere(legacy_8259_guid);

    if (pic) {
        firmwares_end = pic->end;
        pic->end = end_unless_kept;
    }
}

/* 0 unless it is running, and can interrupt. */
static uint8_t apic_timers_vector(void)
{
    if (!apic_is_enabled())
        return 0;

    uint32_t entry = apic_read(APIC_LVT_TIMER);
    bool ticks = (entry & (APIC_TIMER_PERIODIC | APIC_LVT_MASKED)) == APIC_TIMER_PERIODIC &&
                 apic_read(APIC_TIMER_INITIAL);
    return ticks ? entry & APIC_VECTOR_MASK : 0;
}

/* No protocol tells the vector. But UEFI has one interrupt only, so the first real one is it. */
void timer_find(const struct native_gate *firmware_idt)
{
    uint32_t start = microseconds();
    uint8_t known = apic_timers_vector();

    if (known)
        found.gate = &firmware_idt[known];
    for (bool late = false; !found.gate && !late;) {
        late = microseconds() - start > TIMER_PATIENCE;
        resident.last_vector = 0;
        take_pending_interrupt();

        uint8_t vector = resident.last_vector;
        bool is_from_apic = apic_is_enabled() && apic_has_vector(APIC_IN_SERVICE, vector);
        /* The APIC's spurious vector ends in the same bits as an 8259's. */
        if (vector && (is_from_apic || vector % PIC_LINES != IRQ_SPURIOUS_MASTER))
            found = (struct firmware_timer){&firmware_idt[vector], .is_on_8259 = !is_from_apic};
    }
    if (!found.gate)
        announce("the firmware's timer was not found: its keyboards may not work");
}

void timer_connect(void)
{
    found.cycles = ((uint64_t)tick_microseconds << 32) / stopwatch_cycle_time();
    if (apic_is_enabled())
        found.apic_counts = apic_timer_counts(tick_microseconds);
    firmware_timer_connect(&found);
}
