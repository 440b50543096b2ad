/* Step 5: the timer and the keyboard, taken in protected mode. */
#include "tour.h"

#include <hw/ps2.h>

#define TICKS_IN_10_SECONDS 182
#define SCAN_CODES_SHOWN    8

static volatile uint32_t ticks, tick_vector;
static volatile unsigned scan_code_count, key_vector;
static char scan_codes[SCAN_CODES_SHOWN * (sizeof " 1E" - 1) + 1];

ONLY_32_BIT static void on_tick(struct interrupt_frame *frame)
{
    ticks++;
    tick_vector = frame->vector;
}

/* Keeps the latest few. Reading the port is all the acknowledgement that an 8042 needs. */
ONLY_32_BIT static void on_key(struct interrupt_frame *frame)
{
    const size_t width = sizeof " 1E" - 1;

    if (scan_code_count++ >= SCAN_CODES_SHOWN)
        memmove(scan_codes, scan_codes + width, sizeof scan_codes - width);
    snprintf(scan_codes + strlen(scan_codes), width + 1, " %02X", inb(PS2_DATA));
    key_vector = frame->vector;
}

static void report_ticks(uint32_t wanted)
{
    static const char *const sources[] = {
        [DOWNSHIFT_CLOCK_PIT] = "PIT",
        [DOWNSHIFT_CLOCK_HPET] = "HPET",
        [DOWNSHIFT_CLOCK_APIC] = "APIC timer",
    };
    uint8_t clock = machine_info()->clock;
    unsigned vector =
        clock == DOWNSHIFT_CLOCK_APIC ? DOWNSHIFT_APIC_TICK_VECTOR : IRQ_MASTER_VECTOR;

    if (clock == DOWNSHIFT_CLOCK_NONE)
        report(SKIPPED, "this machine has no timer that works");
    else
        report(ticks >= wanted && tick_vector == vector, "%u ticks of the %s on vector %02Xh",
               ticks, sources[clock], tick_vector);
}

static void report_keys(bool has_keyboard)
{
    if (!has_keyboard)
        report(SKIPPED, "no keys on IRQ1: that takes an 8042 and an 8259");
    else if (!scan_code_count)
        report(NO_VERDICT, "no key came on IRQ1");
    else
        report(key_vector == IRQ_MASTER_VECTOR + IRQ_KEYBOARD, "scan codes on vector %02Xh:%s",
               key_vector, scan_codes);
}

void count_ticks(void)
{
    const struct machine *machine = machine_info();
    bool has_keyboard = machine->has_8042 && machine->has_pic;
    uint32_t wanted = options.seconds * TICKS_IN_10_SECONDS / 10;

    irq_set(IRQ_TIMER, on_tick);
    if (has_keyboard)
        irq_set(IRQ_KEYBOARD, on_key);
    report_step("IRQs");
    report(NO_VERDICT, "counting for %u s%s", options.seconds,
           has_keyboard ? ": press some keys" : "");

    enable_interrupts();
    /* HLT is safe only once the timer is known to run. */
    bool running = machine->clock != DOWNSHIFT_CLOCK_NONE && irq_wait(&ticks, 1);
    console_colour(COLOUR_LIGHT_CYAN, COLOUR_BLACK);
    while (running && ticks < wanted) {
        console_status("%*stick %u of %u  %s", REPORT_INDENT, "", ticks, wanted, scan_codes);
        halt();
    }
    disable_interrupts();
    console_status("%s", "");
    report_ticks(wanted);
    report_keys(has_keyboard);
}
