/*
 * All keyboards as one, and all mice as one. A key is down while any device holds it, and every
 * press that gets into the queue is followed by exactly one release.
 */
#pragma once

#include "resident/input/keys.h"
#include "resident/input/motions.h"

#define KEY_QUEUE_SIZE 128

struct input_events {
    struct key_event keys[KEY_QUEUE_SIZE];
    uint8_t first, count;
    uint8_t keys_down; /* their releases have room in the queue set aside */
    uint8_t key_holders[KEY_COUNT], button_holders[BUTTON_COUNT];
    struct motions motions;
};

/* One device, and what it holds down. */
struct input_source {
    struct input_events *events;
    struct key_set keys;
    uint8_t buttons;
};

/* Telling it twice changes nothing. */
void source_key(struct input_source *source, uint8_t key, bool down);
void source_move(struct input_source *source, struct motion motion);

/* For a device that is gone, or whose state is unknown. */
void source_let_go(struct input_source *source);

bool events_take_key(struct input_events *events, struct key_event *event);
