#include "typed.h"

#include "hex.h"

struct input_events events;

const char *typed(void)
{
    static char text[HEX_ROOM];

    text[0] = '\0';
    for (struct key_event event; events_take_key(&events, &event);) {
        if (event.key & KEY_GREY)
            hex_append(text, 0xe0);
        hex_append(text, (event.key & ~KEY_GREY) | (event.down ? 0 : 0x80));
    }
    return text;
}
