/* What a mouse has done and not yet told. Movements add up; each click keeps its place. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#define MOTION_QUEUE_SIZE 8
#define BUTTON_COUNT      5

/* USB and PS/2 agree on these. The two side buttons follow. */
#define BUTTON_LEFT   0x01
#define BUTTON_RIGHT  0x02
#define BUTTON_MIDDLE 0x04
#define MAIN_BUTTONS  (BUTTON_LEFT | BUTTON_RIGHT | BUTTON_MIDDLE)
#define ALL_BUTTONS   ((1 << BUTTON_COUNT) - 1)

/* With the signs of PS/2: right, up, and the wheel towards the user. */
struct motion {
    int16_t x, y, wheel;
    uint8_t buttons; /* that are down after it */
};

struct motions {
    struct motion queue[MOTION_QUEUE_SIZE];
    uint8_t first, count;
    uint8_t buttons; /* of the latest */
    bool latest_is_click;
};

void motions_add(struct motions *motions, struct motion motion);

/*
 * The oldest motion, or as much of it as `most` counts each way and a wheel's nibble can tell.
 * With none waiting, it is a mouse at rest.
 */
struct motion motions_take(struct motions *motions, int most);

/* Forgets all but which buttons are down. */
void motions_clear(struct motions *motions);

/* The first byte of a PS/2 mouse's packet. X and Y follow it. */
uint8_t motion_header(struct motion motion);
