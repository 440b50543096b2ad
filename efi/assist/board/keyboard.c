#include "assist/board/keyboard.h"

#include <hw/pic.h>
#include <hw/ps2.h>

#include "assist/board/alarms.h"
#include "assist/board/irqs.h"
#include "assist/board/memory.h"
#include "assist/board/ports.h"
#include "assist/board/real_ps2.h"
#include "assist/devices/i8042.h"
#include "resident/input/firmware/input.h"
#include "text/bytes.h"

/* No shorter than the firmware's tick, in which it looks at USB. */
#define POLL_PERIOD (10 * NANOSECONDS_PER_MILLISECOND)

/*
 * A hook and the BIOS must read the same byte, even if the host paints a frame between the two. So
 * the next one waits for the EOI, unless that takes too long or the handler is looking for it.
 */
#define LONGEST_HOLD       (100 * NANOSECONDS_PER_MILLISECOND)
#define LOOKS_OF_A_HANDLER 16

static const struct hardware *real;
static struct i8042 chip;
static unsigned looks;

static void update(void);
static void poll(void);
static struct alarm byte_alarm = {.ring = update}, poll_alarm = {.ring = poll};

static void set_irqs(void)
{
    irq_set(IRQ_KEYBOARD, i8042_requests(&chip, false));
    irq_set(IRQ_MOUSE, i8042_requests(&chip, true));
}

static void feed(uint64_t now)
{
    struct key_event event;

    while (scanner_has_room(&chip.keyboard.scanner) && events_take_key(&input_events, &event))
        ps2_keyboard_take(&chip.keyboard, event, now);
    ps2_mouse_take(&chip.mouse, &input_events.motions);
}

static void update(void)
{
    uint64_t now = board_time();

    feed(now);
    i8042_run(&chip, now);
    set_irqs();

    uint64_t due = i8042_due(&chip);
    if (due == NEVER)
        alarm_cancel(&byte_alarm);
    else
        alarm_set(&byte_alarm, due);
}

static void poll(void)
{
    bool has_sources = input_poll(chip.keyboard.lamps) || real->has_8042;

    if (real->has_8042)
        real_ps2_poll(chip.keyboard.lamps, chip.mouse.is_enabled || chip.mouse.is_remote);

    /* Only here, where any release is known, however long the host has been away. */
    uint64_t now = board_time();
    feed(now);
    if (!input_events.count)
        scanner_repeat(&chip.keyboard.scanner, now);
    update();
    if (has_sources)
        alarm_set(&poll_alarm, now + POLL_PERIOD);
}

static uint8_t read_status(uint16_t port)
{
    if (++looks > LOOKS_OF_A_HANDLER)
        chip.keys_held_until = 0;
    if (i8042_due(&chip) != NEVER)
        update();
    return i8042_read(&chip, port, 0);
}

static uint8_t read_data(uint16_t port)
{
    uint64_t now = board_time();

    if (i8042_requests(&chip, false) && irq_is_in_service(IRQ_KEYBOARD)) {
        chip.keys_held_until = now + LONGEST_HOLD;
        looks = 0;
    }

    uint8_t byte = i8042_read(&chip, port, now);
    set_irqs();
    update();
    return byte;
}

/* Some hooks send the EOI themselves, and then call the BIOS. */
static void on_end_of_handler(void)
{
    chip.keys_held_until = board_time() + I8042_BYTE_TIME;
    update();
}

static void write_port(uint16_t port, uint8_t value)
{
    /* Port 92h works the same gate. */
    chip.output_port = (chip.output_port & ~PS2_OUTPUT_A20) | (a20_is_open() ? PS2_OUTPUT_A20 : 0);
    i8042_write(&chip, port, value);
    if (!(chip.output_port & PS2_OUTPUT_RUNS))
        board_reset();
    a20_set_open(chip.output_port & PS2_OUTPUT_A20);
    update();
}

static bool is_needed(const struct plan *plan)
{
    real = &plan->machine.hardware;
    return !real->has_8042 || real->firmware_keys;
}

static void start(struct handoff *handoff, __attribute__((unused)) void *memory)
{
    static const struct port_device data = {PS2_DATA, PS2_DATA, .read = read_data, write_port};
    static const struct port_device control = {PS2_STATUS, PS2_STATUS, .read = read_status,
                                               write_port};

    i8042_init(&chip);
    chip.keyboard.scanner.typematic = TYPEMATIC_BRISK;
    ports_claim(&data);
    ports_claim(&control);
    irq_watch(IRQ_KEYBOARD, (struct irq_watch){.on_end = on_end_of_handler});
    if (real->has_8042)
        real_ps2_start(&input_events, update);
    alarm_set(&poll_alarm, board_time() + POLL_PERIOD);
    handoff->hardware.has_8042 = true;
    handoff->hardware.firmware_keys = FIRMWARE_KEYS_NONE;
}

/* A second device at the same ports would be a conflict. */
static void describe(struct description *description, const struct machine *machine)
{
    static const struct isa_device devices[] = {
        {PNP_KEYBOARD, {{PS2_DATA, 1}, {PS2_STATUS, 1}}, .irq = IRQ_KEYBOARD},
        {PNP_MOUSE, .irq = IRQ_MOUSE},
    };

    for (size_t i = 0; i < COUNT_OF(devices); i++)
        if (!real->has_8042 || !dsdt_mentions(machine->acpi.dsdt, devices[i].id))
            description_add(description, devices[i]);
}

const struct part keyboard_part = {is_needed, .start = start, describe};
