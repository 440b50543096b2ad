/* Counts pass as the real mouse made them, whatever the resolution, and never overflow. */
#include "resident/input/ps2_mouse.h"

#include <hw/ps2.h>

#include "time_units.h"

#define DEFAULT_RATE       100
#define SLOWEST_RATE       10
#define DEFAULT_RESOLUTION 2

/* Three sample rates in a row. */
#define KNOCK(first, second, third) ((first) << 16 | (second) << 8 | (third))
#define KNOCK_MASK                  KNOCK(0xff, 0xff, 0xff)

#define STATUS_RIGHT   0x01
#define STATUS_MIDDLE  0x02
#define STATUS_LEFT    0x04
#define STATUS_DOUBLED 0x10
#define STATUS_ENABLED 0x20
#define STATUS_REMOTE  0x40

#define WHEEL_NIBBLE 0x0f

static void put(struct ps2_mouse *mouse, uint8_t byte)
{
    byte_queue_put(&mouse->output, byte);
    byte_queue_put(&mouse->last_packet, byte);
}

static void set_defaults(struct ps2_mouse *mouse)
{
    mouse->is_enabled = mouse->is_remote = mouse->is_doubled = false;
    mouse->rate = DEFAULT_RATE;
    mouse->resolution = DEFAULT_RESOLUTION;
}

void ps2_mouse_init(struct ps2_mouse *mouse)
{
    *mouse = (struct ps2_mouse){0};
    set_defaults(mouse);
}

void ps2_mouse_take(struct ps2_mouse *mouse, struct motions *motions)
{
    while (motions->count) {
        struct motion motion = motions_take(motions, INT16_MAX);

        if (mouse->id == PS2_ID_MOUSE)
            motion.wheel = 0;
        if (mouse->id != PS2_ID_FIVE_BUTTONS)
            motion.buttons &= MAIN_BUTTONS;
        motions_add(&mouse->motions, motion);
    }
}

static int16_t scaled(int16_t counts)
{
    static const int8_t slow[] = {0, 1, 1, 3, 6, 9};
    unsigned size = counts < 0 ? -counts : counts;

    return size >= sizeof(slow) ? 2 * counts : counts < 0 ? -slow[size] : slow[size];
}

static void put_packet(struct ps2_mouse *mouse, bool is_doubled)
{
    struct motion motion = motions_take(&mouse->motions, INT8_MAX);

    if (is_doubled) {
        motion.x = scaled(motion.x);
        motion.y = scaled(motion.y);
    }
    mouse->last_packet.count = 0;
    put(mouse, motion_header(motion));
    put(mouse, motion.x);
    put(mouse, motion.y);
    if (mouse->id == PS2_ID_WHEEL)
        put(mouse, motion.wheel);
    if (mouse->id == PS2_ID_FIVE_BUTTONS)
        put(mouse, (motion.wheel & WHEEL_NIBBLE) | (motion.buttons & ~MAIN_BUTTONS) << 1);
}

static void put_status(struct ps2_mouse *mouse)
{
    uint8_t buttons = mouse->motions.buttons;

    put(mouse,
        (buttons & BUTTON_LEFT ? STATUS_LEFT : 0) | (buttons & BUTTON_MIDDLE ? STATUS_MIDDLE : 0) |
            (buttons & BUTTON_RIGHT ? STATUS_RIGHT : 0) | (mouse->is_doubled ? STATUS_DOUBLED : 0) |
            (mouse->is_enabled ? STATUS_ENABLED : 0) | (mouse->is_remote ? STATUS_REMOTE : 0));
    put(mouse, mouse->resolution);
    put(mouse, mouse->rate);
}

/* Returns false if the mouse knows no such value. */
static bool take_argument(struct ps2_mouse *mouse, uint8_t command, uint8_t argument)
{
    if (command == PS2_SET_RESOLUTION) {
        if (argument <= PS2_FINEST_RESOLUTION)
            mouse->resolution = argument;
        return argument <= PS2_FINEST_RESOLUTION;
    }
    if (argument < SLOWEST_RATE)
        return false;
    mouse->rate = argument;
    mouse->last_rates = (mouse->last_rates << 8 | argument) & KNOCK_MASK;
    if (mouse->last_rates == KNOCK(200, 100, 80))
        mouse->id = PS2_ID_WHEEL;
    if (mouse->last_rates == KNOCK(200, 200, 80))
        mouse->id = PS2_ID_FIVE_BUTTONS;
    return true;
}

/* Puts what follows the acknowledgement. Returns false if there is no such command. */
static bool take_command(struct ps2_mouse *mouse, uint8_t command)
{
    switch (command) {
    case PS2_SCALE_1:
    case PS2_SCALE_2:
        mouse->is_doubled = command == PS2_SCALE_2;
        return true;
    case PS2_READ_DATA:
        put_packet(mouse, false);
        return true;
    case PS2_SET_RESOLUTION:
    case PS2_SET_RATE:
        mouse->command = command;
        break;
    case PS2_READ_STATUS:
        put_status(mouse);
        break;
    case PS2_STREAM_MODE:
    case PS2_REMOTE_MODE:
        mouse->is_remote = command == PS2_REMOTE_MODE;
        break;
    case PS2_WRAP_MODE:
    case PS2_END_WRAP_MODE:
        mouse->is_wrapped = command == PS2_WRAP_MODE;
        break;
    case PS2_IDENTIFY:
        put(mouse, mouse->id);
        break;
    case PS2_ENABLE:
    case PS2_DISABLE:
        mouse->is_enabled = command == PS2_ENABLE;
        break;
    case PS2_RESET:
        mouse->is_wrapped = false;
        mouse->last_rates = 0;
        mouse->id = PS2_ID_MOUSE;
        put(mouse, PS2_PASSED);
        put(mouse, mouse->id);
        __attribute__((fallthrough));
    case PS2_SET_DEFAULTS:
        set_defaults(mouse);
        break;
    default:
        return false;
    }
    motions_clear(&mouse->motions);
    return true;
}

/* Whatever it was sending is cut short. */
void ps2_mouse_receive(struct ps2_mouse *mouse, uint8_t byte)
{
    uint8_t command = mouse->command;

    mouse->output.count = 0;
    mouse->is_answering = true;
    if (mouse->is_wrapped && byte != PS2_RESET && byte != PS2_END_WRAP_MODE) {
        byte_queue_put(&mouse->output, byte);
        return;
    }
    if (byte == PS2_RESEND) {
        mouse->output = mouse->last_packet;
        return;
    }

    mouse->command = mouse->last_packet.count = 0;
    byte_queue_put(&mouse->output, PS2_ACK);
    if (!(command && byte != PS2_RESET ? take_argument(mouse, command, byte)
                                       : take_command(mouse, byte))) {
        mouse->output.count = 0;
        put(mouse, PS2_RESEND);
    }
    if (!mouse->last_packet.count)
        byte_queue_put(&mouse->last_packet, PS2_ACK);
}

uint64_t ps2_mouse_due(const struct ps2_mouse *mouse)
{
    bool streams = mouse->is_enabled && !mouse->is_remote && !mouse->is_wrapped && !mouse->command;

    if (mouse->output.count)
        return 0;
    return streams && mouse->motions.count ? mouse->sample_due : UINT64_MAX;
}

int ps2_mouse_send(struct ps2_mouse *mouse, uint64_t now)
{
    if (!mouse->output.count && now >= ps2_mouse_due(mouse)) {
        put_packet(mouse, mouse->is_doubled);
        mouse->is_answering = false;
        mouse->sample_due = now + NANOSECONDS_PER_SECOND / mouse->rate;
    }
    return byte_queue_take(&mouse->output);
}
