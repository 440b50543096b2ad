#include "exercise_input.h"

#include <hw/ps2.h>
#include <string.h>

#include "assist/devices/i8042.h"
#include "require.h"
#include "resident/input/hid.h"
#include "resident/input/ps2_reports.h"
#include "resident/input/text_keys.h"

enum action {
    COMMAND,
    DATA,
    KEYBOARD_COMMAND,
    MOUSE_COMMAND,
    READ,
    WAIT,
    USB_KEYS,
    USB_MOUSE,
    PS2_KEY,
    PS2_MOUSE,
    TEXT,
    UNPLUG,
    FEED,
    ACTION_COUNT,
};

struct rig {
    struct i8042 chip;
    uint64_t now;
    struct input_events events;
    struct input_source usb;
    struct ps2_reports ps2;
    struct text_keys text;
    struct key_set down;
};

static void feed(struct rig *rig)
{
    struct key_event event;

    while (scanner_has_room(&rig->chip.keyboard.scanner) && events_take_key(&rig->events, &event)) {
        REQUIRE(key_set_has(&rig->down, event.key) != event.down);
        key_set_put(&rig->down, event.key, event.down);
        ps2_keyboard_take(&rig->chip.keyboard, event, rig->now);
    }
    if (!rig->events.count)
        scanner_repeat(&rig->chip.keyboard.scanner, rig->now);
    ps2_mouse_take(&rig->chip.mouse, &rig->events.motions);
}

static void act(struct rig *rig, enum action action, const uint8_t *bytes, size_t left)
{
    struct i8042 *chip = &rig->chip;
    size_t size = left < bytes[0] % 10U ? left : bytes[0] % 10U;

    if (action == MOUSE_COMMAND)
        i8042_write(chip, PS2_COMMAND, PS2_WRITE_MOUSE);
    if (action == COMMAND || action == DATA)
        i8042_write(chip, action == COMMAND ? PS2_COMMAND : PS2_DATA, bytes[0]);
    else if (action == KEYBOARD_COMMAND || action == MOUSE_COMMAND)
        i8042_write(chip, PS2_DATA, bytes[0] | 0xe0);
    else if (action == READ)
        i8042_read(chip, PS2_DATA, rig->now);
    else if (action == WAIT)
        rig->now += 100000ULL * bytes[0] * bytes[0];
    else if (action == USB_KEYS || action == USB_MOUSE)
        (action == USB_KEYS ? hid_take_keyboard : hid_take_mouse)(&rig->usb, bytes + left - size,
                                                                  size);
    else if (action == PS2_KEY || action == PS2_MOUSE)
        (action == PS2_KEY ? ps2_take_key_byte : ps2_take_mouse_byte)(&rig->ps2, bytes[0]);
    else if (action == TEXT)
        text_keys_take(&rig->text,
                       &(struct firmware_key){bytes[0] % 64, bytes[0], ~0U * bytes[0], bytes[0]},
                       false, 0);
    else if (action == UNPLUG)
        source_let_go(&rig->usb);
    else
        feed(rig);
}

static void finish(struct rig *rig)
{
    static const struct key_set nothing;
    struct i8042 *chip = &rig->chip;

    source_let_go(&rig->usb);
    source_let_go(&rig->ps2.source);
    source_let_go(&rig->text.source);
    i8042_write(chip, PS2_COMMAND, PS2_ENABLE_KEYBOARD);
    i8042_write(chip, PS2_DATA, PS2_ENABLE);
    do {
        feed(rig);
        i8042_read(chip, PS2_DATA, rig->now);
        i8042_run(chip, rig->now += I8042_BYTE_TIME);
    } while (rig->events.count || ps2_keyboard_has_keys(&chip->keyboard));
    REQUIRE(!memcmp(&rig->down, &nothing, sizeof(nothing)));
    REQUIRE(!memcmp(&chip->keyboard.scanner.sent, &nothing, sizeof(nothing)));
    REQUIRE(chip->keyboard.scanner.repeating == KEY_NONE);
    REQUIRE(!rig->events.motions.buttons);
}

void exercise_input(const uint8_t *script, size_t size)
{
    struct rig rig = {.ps2.has_wheel = size && script[0] % 2};

    rig.usb.events = rig.ps2.source.events = rig.text.source.events = &rig.events;
    i8042_init(&rig.chip);
    for (size_t at = 0; at + 1 < size; at += 2) {
        act(&rig, script[at] % ACTION_COUNT, script + at + 1, size - at - 1);
        i8042_run(&rig.chip, rig.now);
        REQUIRE(rig.events.count <= KEY_QUEUE_SIZE);
        REQUIRE(i8042_due(&rig.chip) > rig.now);
    }
    finish(&rig);
}
