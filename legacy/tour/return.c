/* Step 7: real mode is as it was, however often the trip is made. */
#include "tour.h"

#include <hw/apic.h>

#define TIMER_VECTOR PIC_BIOS_MASTER_VECTOR

struct state {
    struct table_register idtr;
    uint16_t masks;
    uint32_t cr0;
    uint32_t apic[3];
};

static struct state before, now;

volatile uint32_t real_mode_ticks;
struct far_pointer bios_timer;
extern const char count_and_chain[];

__asm__(".pushsection .text; .code16\n"
        "count_and_chain: incl %cs:real_mode_ticks\n"
        "                 ljmp *%cs:bios_timer\n"
        ".code32; .popsection");

/* Real mode cannot reach an xAPIC's registers, and a trip that routes no IRQ leaves them alone. */
ONLY_32_BIT static int read_apic(void)
{
    if (apic_mode() != APIC_MODE_OFF) {
        now.apic[0] = apic_read(APIC_SPURIOUS);
        now.apic[1] = apic_read(APIC_LVT_LINT0) & (APIC_DELIVERY_MASK | APIC_LVT_MASKED);
        now.apic[2] = apic_read(APIC_LVT_TIMER) & (APIC_VECTOR_MASK | APIC_LVT_MASKED);
    }
    return 0;
}

static void read_state(void)
{
    now = (struct state){.masks = pic_masks(), .cr0 = read_cr0()};
    __asm__ volatile("sidtl %0" : "=m"(now.idtr));
    pmode_run(read_apic);
}

void remember_real_mode(void)
{
    if (cpu_mode() == MODE_REAL)
        read_state();
    before = now;
}

ONLY_32_BIT static int short_trip(void)
{
    irq_start();
    return cpu_mode() == MODE_PROTECTED32;
}

static void prove_timer_is_back(void)
{
    if (machine_info()->clock == DOWNSHIFT_CLOCK_NONE) {
        report(SKIPPED, "no timer to arrive on vector %02Xh", TIMER_VECTOR);
        return;
    }
    bios_timer = real_vector(TIMER_VECTOR);
    real_set_vector(TIMER_VECTOR, (struct far_pointer){.segment = program_segment(),
                                                       .offset = (uintptr_t)count_and_chain});
    enable_interrupts();
    bool arrived = irq_wait(&real_mode_ticks, 1);
    real_set_vector(TIMER_VECTOR, bios_timer);
    report(arrived, "the timer %s on vector %02Xh again", arrived ? "arrives" : "does not arrive",
           TIMER_VECTOR);
}

void show_return(void)
{
    unsigned made = 0;

    for (unsigned trip = 0; trip < options.trips; trip++)
        made += pmode_run(short_trip) && cpu_mode() == MODE_REAL;
    read_state();

    report_step("Return");
    report(made == options.trips && !memcmp(&now, &before, offsetof(struct state, apic)),
           "%s after %u trips: IDTR=%08X/%04X, masks %04X", mode_name(), made, now.idtr.base,
           now.idtr.limit, now.masks);
    if (options.apic_off && before.apic[0] && apic_mode() == APIC_MODE_OFF)
        report(SKIPPED, "this processor cannot switch its APIC on again");
    else if (before.apic[0])
        report(!memcmp(now.apic, before.apic, sizeof now.apic),
               "APIC restored: SVR=%03X LINT0=%05X timer=%05X", now.apic[0], now.apic[1],
               now.apic[2]);
    prove_timer_is_back();
}
