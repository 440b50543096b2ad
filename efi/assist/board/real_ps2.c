/*
 * It polls, with the real IRQs off: through the I/O APIC they would reach the guest as the
 * stand-in's. And it never waits for a device: each answer sends the next byte.
 */
#include "assist/board/real_ps2.h"

#include <hw/ps2.h>
#include <x86/io.h>

#include "assist/board/alarms.h"
#include "resident/input/byte_queue.h"
#include "resident/input/ps2_reports.h"

/* In port accesses, of about a microsecond each. */
#define CONTROLLER_PATIENCE 20000
#define MOST_BYTES_AT_ONCE  32
#define BYTE_TIME           NANOSECONDS_PER_MILLISECOND
/* The rest of a key or a packet follows within this time. */
#define LONGEST_GAP (4 * BYTE_TIME)
#define ANSWER_TIME (30 * NANOSECONDS_PER_MILLISECOND)

#define SCANCODE_SET_2 2
#define UNKNOWN_LAMPS  0xff

static struct {
    struct ps2_reports reports;
    void (*on_events)(void);
    uint8_t lamps;
    bool has_started_mouse;

    /* One conversation at a time. */
    struct byte_queue to_send;
    bool is_with_mouse;
    enum {
        NOTHING,
        ACKNOWLEDGEMENT,
        IDENTITY
    } awaited;
    uint8_t sent;
    uint64_t sent_at, heard_at;
} ps2;

static void hurry(void);
static struct alarm alarm = {.ring = hurry};

static bool wait_for(uint8_t bit, bool is_set)
{
    for (unsigned tries = CONTROLLER_PATIENCE; tries; tries--)
        if (!(inb(PS2_STATUS) & bit) != is_set)
            return true;
    return false;
}

static void write_port(uint16_t port, uint8_t value)
{
    wait_for(PS2_INPUT_FULL, false);
    outb(port, value);
}

static void send_next(void)
{
    ps2.awaited = ps2.to_send.count ? ACKNOWLEDGEMENT : NOTHING;
    if (!ps2.awaited)
        return;
    if (ps2.is_with_mouse)
        write_port(PS2_COMMAND, PS2_WRITE_MOUSE);
    write_port(PS2_DATA, ps2.sent = byte_queue_take(&ps2.to_send));
    ps2.sent_at = board_time();
}

static void converse(bool with_mouse, const uint8_t *bytes, unsigned count)
{
    while (count--)
        byte_queue_put(&ps2.to_send, *bytes++);
    ps2.is_with_mouse = with_mouse;
    send_next();
}

/* A byte that is refused is not sent again: what follows it may still work. */
static void take(uint8_t byte, bool from_mouse)
{
    bool may_be_answer = ps2.awaited && from_mouse == ps2.is_with_mouse;

    if (may_be_answer && ps2.awaited == IDENTITY) {
        ps2.reports.has_wheel = byte == PS2_ID_WHEEL;
        send_next();
    } else if (may_be_answer && byte == PS2_ACK && ps2.sent == PS2_IDENTIFY) {
        ps2.awaited = IDENTITY;
    } else if (may_be_answer && (byte == PS2_ACK || byte == PS2_RESEND)) {
        send_next();
    } else if (!from_mouse) {
        ps2_take_key_byte(&ps2.reports, byte);
    } else if (!may_be_answer) {
        ps2_take_mouse_byte(&ps2.reports, byte);
    }
}

static void listen(void)
{
    uint64_t now = board_time();
    uint8_t status;

    for (unsigned left = MOST_BYTES_AT_ONCE; left && (status = inb(PS2_STATUS)) & PS2_OUTPUT_FULL;
         left--) {
        ps2.heard_at = now;
        take(inb(PS2_DATA), status & PS2_FROM_MOUSE);
    }
    if (ps2.awaited && now > ps2.sent_at + ANSWER_TIME) {
        ps2.to_send.count = 0;
        ps2.awaited = NOTHING;
    }
    if (ps2.awaited || now < ps2.heard_at + LONGEST_GAP)
        alarm_set(&alarm, now + BYTE_TIME);
}

static void hurry(void)
{
    listen();
    ps2.on_events();
}

void real_ps2_poll(uint8_t lamps, bool wants_mouse)
{
    /* The three rates ask for the wheel. */
    static const uint8_t mouse_start[] = {
        PS2_SET_DEFAULTS, PS2_SET_RATE, 200,          PS2_SET_RATE, 100,
        PS2_SET_RATE,     80,           PS2_IDENTIFY, PS2_ENABLE,
    };

    if (!ps2.awaited && lamps != ps2.lamps) {
        ps2.lamps = lamps;
        converse(false, (uint8_t[]){PS2_SET_LEDS, lamps}, 2);
    } else if (!ps2.awaited && wants_mouse && !ps2.has_started_mouse) {
        ps2.has_started_mouse = true;
        write_port(PS2_COMMAND, PS2_ENABLE_MOUSE);
        converse(true, mouse_start, sizeof(mouse_start));
    }
    listen();
}

void real_ps2_start(struct input_events *events, void (*on_events)(void))
{
    static const uint8_t keyboard_start[] = {PS2_ENABLE, PS2_SET_SCANCODE_SET, SCANCODE_SET_2};

    if (ps2.on_events)
        source_let_go(&ps2.reports.source);
    ps2 = (typeof(ps2)){
        .reports.source.events = events, .on_events = on_events, .lamps = UNKNOWN_LAMPS};

    write_port(PS2_COMMAND, PS2_DISABLE_KEYBOARD);
    write_port(PS2_COMMAND, PS2_DISABLE_MOUSE);
    wait_for(PS2_INPUT_FULL, false);
    for (unsigned left = MOST_BYTES_AT_ONCE; left && inb(PS2_STATUS) & PS2_OUTPUT_FULL; left--)
        inb(PS2_DATA);

    write_port(PS2_COMMAND, PS2_READ_CONFIG);
    bool translated = !wait_for(PS2_OUTPUT_FULL, true) || inb(PS2_DATA) & PS2_CONFIG_TRANSLATE;
    write_port(PS2_COMMAND, PS2_WRITE_CONFIG);
    write_port(PS2_DATA, PS2_CONFIG_SYSTEM | PS2_CONFIG_NO_MOUSE | PS2_CONFIG_TRANSLATE);
    /* Firmware that read set 1 without translation has told the keyboard to send it. */
    converse(false, keyboard_start, translated ? 1 : sizeof(keyboard_start));
}
