#include "ps2_bench.h"

#include <hw/ps2.h>

#include "hex.h"

struct i8042 chip;
uint64_t now;

static char text[HEX_ROOM];

int fresh_chip(__attribute__((unused)) void **state)
{
    i8042_init(&chip);
    now = 0;
    return 0;
}

static void listen(void)
{
    for (uint64_t end = now + 50 * MILLISECOND; now < end; now += MILLISECOND / 4) {
        i8042_run(&chip, now);
        if (i8042_read(&chip, PS2_STATUS, now) & PS2_OUTPUT_FULL)
            hex_append(text, i8042_read(&chip, PS2_DATA, now));
    }
}

const char *heard(void)
{
    text[0] = '\0';
    listen();
    return text;
}

static const char *send(const char *hex, bool is_command, bool is_for_mouse)
{
    uint8_t bytes[HEX_ROOM];

    text[0] = '\0';
    for (size_t i = 0, count = hex_parse(hex, bytes); i < count; i++) {
        if (is_for_mouse)
            i8042_write(&chip, PS2_COMMAND, PS2_WRITE_MOUSE);
        i8042_write(&chip, is_command && !i ? PS2_COMMAND : PS2_DATA, bytes[i]);
        listen();
    }
    return text;
}

const char *to_controller(const char *bytes)
{
    return send(bytes, true, false);
}

const char *to_keyboard(const char *bytes)
{
    return send(bytes, false, false);
}

const char *to_mouse(const char *bytes)
{
    return send(bytes, false, true);
}
