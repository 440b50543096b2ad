#include "resident/input/events.h"

#define PRESS_AND_RELEASE 2

void source_key(struct input_source *source, uint8_t key, bool down)
{
    struct input_events *events = source->events;

    if (key == KEY_NONE || key_set_has(&source->keys, key) == down ||
        (down && events->count + events->keys_down + PRESS_AND_RELEASE > KEY_QUEUE_SIZE))
        return;
    key_set_put(&source->keys, key, down);
    if (down ? events->key_holders[key]++ : --events->key_holders[key])
        return;
    events->keys_down += down ? 1 : -1;
    events->keys[(events->first + events->count++) % KEY_QUEUE_SIZE] =
        (struct key_event){key, down};
}

void source_move(struct input_source *source, struct motion motion)
{
    uint8_t before = source->buttons, *holders = source->events->button_holders;

    source->buttons = motion.buttons;
    motion.buttons = 0;
    for (unsigned button = 0; button < BUTTON_COUNT; button++) {
        holders[button] += (source->buttons >> button & 1) - (before >> button & 1);
        motion.buttons |= !!holders[button] << button;
    }
    motions_add(&source->events->motions, motion);
}

void source_let_go(struct input_source *source)
{
    for (unsigned key = 0; key < KEY_COUNT; key++)
        source_key(source, key, false);
    source_move(source, (struct motion){0});
}

bool events_take_key(struct input_events *events, struct key_event *event)
{
    if (!events->count)
        return false;
    events->count--;
    *event = events->keys[events->first++ % KEY_QUEUE_SIZE];
    return true;
}
