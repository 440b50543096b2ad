#include "resident/input/motions.h"

#include <hw/ps2.h>

#define MOST_WHEEL_STEPS 7
/* A few screens. What nobody has fetched beyond that is of no use to anyone. */
#define MOST_BACKLOG 4096

static int within(int value, int most)
{
    return value > most ? most : value < -most ? -most : value;
}

void motions_add(struct motions *motions, struct motion motion)
{
    bool is_click = motion.buttons != motions->buttons;

    if (!is_click && !motion.x && !motion.y && !motion.wheel)
        return;
    /* In a full queue a click is lost, but the buttons end up right. */
    if (!motions->count ||
        ((is_click || motions->latest_is_click) && motions->count < MOTION_QUEUE_SIZE))
        motions->queue[(motions->first + motions->count++) % MOTION_QUEUE_SIZE] =
            (struct motion){0};

    struct motion *latest =
        &motions->queue[(motions->first + motions->count - 1) % MOTION_QUEUE_SIZE];
    latest->x = within(latest->x + motion.x, MOST_BACKLOG);
    latest->y = within(latest->y + motion.y, MOST_BACKLOG);
    latest->wheel = within(latest->wheel + motion.wheel, MOST_BACKLOG);
    latest->buttons = motions->buttons = motion.buttons;
    motions->latest_is_click = is_click;
}

static int16_t take_part(int16_t *whole, int most)
{
    int16_t part = within(*whole, most);

    *whole -= part;
    return part;
}

struct motion motions_take(struct motions *motions, int most)
{
    if (!motions->count)
        return (struct motion){.buttons = motions->buttons};

    struct motion *oldest = &motions->queue[motions->first % MOTION_QUEUE_SIZE];
    struct motion part = {take_part(&oldest->x, most), take_part(&oldest->y, most),
                          take_part(&oldest->wheel, MOST_WHEEL_STEPS), oldest->buttons};
    if (!oldest->x && !oldest->y && !oldest->wheel) {
        motions->first++;
        motions->count--;
    }
    return part;
}

void motions_clear(struct motions *motions)
{
    motions->count = 0;
}

uint8_t motion_header(struct motion motion)
{
    return PS2_PACKET_START | (motion.buttons & MAIN_BUTTONS) |
           (motion.x < 0 ? PS2_PACKET_X_SIGN : 0) | (motion.y < 0 ? PS2_PACKET_Y_SIGN : 0);
}
