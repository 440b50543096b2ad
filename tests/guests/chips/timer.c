/* The 8254. Its second clock is the RTC. */
#include <hw/pit.h>
#include <hw/rtc.h>

#include "io_apic.h"

#define MILLISECOND 1193
#define TIMER_PIN   2

#define HPET_CONFIGURATION 0xfed00010
#define HPET_LEG_RT_CNF    0x02

static volatile uint32_t longest_gap; /* in 256 cycles of the time-stamp counter */

static void tick(struct interrupt_frame *frame)
{
    static uint32_t last;
    uint32_t now = read_tsc() >> 8;

    if (now - last > longest_gap)
        longest_gap = now - last;
    last = now;
    count_interrupt(frame);
}

static uint8_t status_of_channel2(void)
{
    outb(PIT_COMMAND, 0xe8);
    return inb(PIT_CHANNEL2);
}

static uint16_t count_of_channel2(void)
{
    outb(PIT_COMMAND, PIT_SELECT_CHANNEL2 | PIT_LATCH);
    uint8_t low = inb(PIT_CHANNEL2);
    return inb(PIT_CHANNEL2) << 8 | low;
}

static void program_channel2(uint8_t mode, uint16_t count)
{
    outb(PIT_COMMAND, PIT_SELECT_CHANNEL2 | PIT_LOW_THEN_HIGH | mode);
    outb(PIT_CHANNEL2, count);
    outb(PIT_CHANNEL2, count >> 8);
}

static void wait_for_ticks(unsigned count)
{
    irq_wait(&interrupts, interrupts + count);
}

static bool changes(uint8_t bit)
{
    uint8_t first = inb(PORT_B);

    for (unsigned i = 0; i < PATIENCE; i++)
        if ((inb(PORT_B) ^ first) & bit)
            return true;
    return false;
}

static void ask_channel2(void)
{
    for (unsigned mode = 0; mode < 6; mode++) {
        uint16_t all_counts = 0, highest = 0;

        outb(PORT_B, 0);
        program_channel2(mode << 1, 1000);
        outb(PORT_B, PORT_B_GATE2);
        wait_for_ticks(20);
        for (unsigned i = 0; i < 200; i++) {
            uint16_t count = count_of_channel2();

            all_counts |= count;
            highest = count > highest ? count : highest;
        }
        bool repeats = highest <= 1000;
        say("? mode %u: status %02X, repeats %u, odd counts %u\n", mode,
            status_of_channel2() & (repeats ? 0x7f : 0xff), repeats, all_counts & 1);
    }

    program_channel2(PIT_MODE_SQUARE_WAVE, 5000);
    ANSWER("port 61h", "%X, refresh %u, output %u", inb(PORT_B) & 3, changes(PORT_B_REFRESH),
           changes(PORT_B_OUT2));

    outb(PIT_COMMAND, PIT_SELECT_CHANNEL2 | PIT_LOW_THEN_HIGH | PIT_MODE_RATE);
    ANSWER("null count", "%02X", status_of_channel2() & 0x7f);

    program_channel2(PIT_MODE_RATE | PIT_BCD, 0x1000);
    bool is_decimal = true;
    for (unsigned i = 0; i < 200; i++)
        is_decimal &= count_of_channel2() % 16 < 10;
    ANSWER("BCD", "%u", is_decimal);

    outb(PORT_B, 0);
    program_channel2(PIT_MODE_ONE_SHOT, 1000);
    wait_for_ticks(20);
    ANSWER("gate low", "status %02X", status_of_channel2());
}

/* Early in the second it changes the whole screen, so that the host is away painting. */
static void wait_for_second(void)
{
    volatile uint8_t *screen = pointer_to(machine_info()->text_address);
    uint32_t start = interrupts;

    for (uint8_t first = cmos_read(RTC_SECONDS); cmos_read(RTC_SECONDS) == first;) {
        uint32_t gone = interrupts - start;

        for (unsigned cell = 0; gone % 100 == 0 && gone < 200 && cell < 80 * 25; cell++)
            screen[2 * cell + 1] ^= 0x10;
        __asm__ volatile("hlt");
    }
}

static void count_seconds(void)
{
    wait_for_second();
    wait_for_second();

    uint64_t start = read_tsc();
    interrupts = longest_gap = 0;
    for (unsigned i = 0; i < 10; i++)
        wait_for_second();

    uint32_t count = interrupts, millisecond = (uint32_t)((read_tsc() - start) >> 8) / 10000;
    ANSWER("ticks in 10 s", "%u", count);
    ANSWER("longest gap in ms", "%u", longest_gap / millisecond);
}

/* Were the ticks of the masked time owed, they would come in the second after it. */
static void mask_for_a_second(const char *question, bool by_flag)
{
    by_flag ? disable_interrupts() : irq_set(IRQ_TIMER, NULL);
    for (uint8_t first = cmos_read(RTC_SECONDS); cmos_read(RTC_SECONDS) == first;)
        for (volatile unsigned i = 0; i < 10000; i++)
            continue;
    interrupts = 0;
    by_flag ? enable_interrupts() : irq_set(IRQ_TIMER, tick);
    wait_for_second();
    ANSWER(question, "%u", interrupts);
}

/* The HPET's legacy route, with none of its timers running. */
static void ask_with_hpet(void)
{
    write_register(HPET_CONFIGURATION, HPET_LEG_RT_CNF);
    program_channel2(PIT_MODE_ONE_SHOT, 20 * MILLISECOND);
    outb(PORT_B, PORT_B_GATE2);
    changes(PORT_B_OUT2);
    interrupts = 0;
    program_channel2(PIT_MODE_ONE_SHOT, 50 * MILLISECOND);
    changes(PORT_B_OUT2);
    ANSWER("ticks while the HPET has IRQ0", "%u", interrupts);
    write_register(HPET_CONFIGURATION, 0);
}

static int ask(void)
{
    pit_start(PIT_MODE_RATE, MILLISECOND);
    irq_set(IRQ_TIMER, tick);
    enable_interrupts();
    ask_channel2();
    if (machine_info()->is_downshift) {
        count_seconds();
        mask_for_a_second("ticks after a mask", false);
        mask_for_a_second("ticks after CLI", true);
    }

    if (HAS_ACPI)
        ask_with_hpet();
    move_to_io_apic(IRQ_TIMER, TIMER_PIN);
    interrupts = 0;
    ANSWER("through the I/O APIC", "%u", irq_wait(&interrupts, 100));

    outb(PIT_COMMAND, PIT_LOW_THEN_HIGH | PIT_MODE_ONE_SHOT);
    disable_interrupts();
    interrupts = 0;
    pit_start(PIT_MODE_ONE_SHOT, MILLISECOND);
    enable_interrupts();
    ANSWER("one shot", "%u", take_interrupts() > 0);
    write_entry(TIMER_PIN, APIC_LVT_MASKED);
    return 0;
}

void ask_timer(void)
{
    pmode_run(ask);
}
