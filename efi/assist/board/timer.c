#include "assist/board/timer.h"

#include <downshift/extension.h>
#include <hw/pic.h>
#include <hw/pit.h>

#include "assist/board/alarms.h"
#include "assist/board/irqs.h"
#include "assist/board/ports.h"
#include "assist/board/sound.h"
#include "assist/devices/pit_ticks.h"
#include "resident/chips/hpet.h"

static struct pit pit;
static struct pit_ticks ticks;
static uint64_t hpet;

static void update(void);

static struct alarm alarm = {.ring = update};

/* A system that turns to the HPET leaves the PIT running, as the chipset then cuts it off. */
static bool hpet_has_the_line(void)
{
    return hpet && hpet_is_routed_as_legacy(hpet);
}

static void update(void)
{
    struct irq_state line = {irq_is_waiting(IRQ_TIMER), irq_is_masked(IRQ_TIMER)};

    if (pit_ticks_update(&ticks, &pit, line, board_time()) && !hpet_has_the_line()) {
        irq_set(IRQ_TIMER, false);
        irq_set(IRQ_TIMER, true);
    }
    /* A new one-shot withdraws the last one's request. A wave's low half is not worth an exit. */
    if (!ticks.period && !pit_counter_output(&pit.counters[0]))
        irq_set(IRQ_TIMER, false);
    if (ticks.due == PIT_NEVER)
        alarm_cancel(&alarm);
    else
        alarm_set(&alarm, ticks.due);
}

static void on_end(void)
{
    if (pit_ticks_answer(&ticks, &pit, board_time()))
        update();
}

static uint8_t read_port(uint16_t port)
{
    return pit_read(&pit, port, board_time());
}

static void write_port(uint16_t port, uint8_t value)
{
    bool programs_channel0 = port == PIT_COMMAND && value < PIT_SELECT_CHANNEL1 &&
                             (value & PIT_LOW_THEN_HIGH) != PIT_LATCH;
    bool is_for_speaker =
        port != PIT_CHANNEL0 && !(port == PIT_COMMAND && value < PIT_SELECT_CHANNEL2);

    if (is_for_speaker)
        sound_catch_up();
    pit_write(&pit, port, value, board_time());
    if (is_for_speaker)
        sound_follow_speaker(&pit);
    if (port == PIT_CHANNEL0 || programs_channel0)
        update();
}

static bool is_needed(const struct plan *plan)
{
    hpet = hpet_can_replace_pit(plan->machine.acpi.hpet) ? plan->machine.acpi.hpet : 0;
    return !plan->machine.has_pit;
}

static void start(struct handoff *handoff, __attribute__((unused)) void *memory)
{
    static const struct port_device timer = {PIT_CHANNEL0, PIT_COMMAND, .read = read_port,
                                             .write = write_port};
    static const struct port_device port_b = {PORT_B, PORT_B, .read = read_port,
                                              .write = write_port};

    /* A real one that only lacks the 8259s would add its ticks through the I/O APIC. */
    outb(PIT_COMMAND, PIT_LOW_THEN_HIGH | PIT_MODE_ONE_SHOT);
    pit_reset(&pit, board_time());
    ticks = (struct pit_ticks){0};
    ports_claim(&timer);
    ports_claim(&port_b);
    irq_watch(IRQ_TIMER, (struct irq_watch){.on_end = on_end});
    update();
    handoff->hardware.clock = DOWNSHIFT_CLOCK_PIT;
    handoff->keeps_ticks = true;
}

const struct part timer_part = {.is_needed = is_needed, .start = start};
