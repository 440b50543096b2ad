/* The PS/2's keyboard controller, with a keyboard and a mouse plugged in. Times in nanoseconds. */
#pragma once

#include "assist/devices/ps2_keyboard.h"
#include "resident/input/ps2_mouse.h"

#define I8042_RAM_SIZE 32
#define NEVER          UINT64_MAX

/*
 * A byte takes this long on the line. Programs count on it: a hook reads port 60h, and then the
 * BIOS reads the same byte.
 */
#define I8042_BYTE_TIME 1000000

struct i8042 {
    struct ps2_keyboard keyboard;
    struct ps2_mouse mouse;
    uint8_t ram[I8042_RAM_SIZE]; /* the first is the configuration */
    uint8_t status, data;
    uint8_t output_port; /* the board acts on PS2_OUTPUT_A20 and PS2_OUTPUT_RUNS */
    uint8_t command;     /* that waits for its argument, or 0 */

    /* The controller's own answer, while the buffer is full. */
    bool has_answer, answer_is_mouse;
    uint8_t answer;

    bool data_is_devices; /* it came over a line */
    uint64_t lines_free_at;
    uint64_t keys_held_until; /* for the board to set. It does not delay the keyboard's answers */
};

/* As a BIOS's self-test leaves it: translating, with IRQ1 on and the mouse off. */
void i8042_init(struct i8042 *chip);

uint8_t i8042_read(struct i8042 *chip, uint16_t port, uint64_t now);
void i8042_write(struct i8042 *chip, uint16_t port, uint8_t value);

/* Fills the buffer if a byte is due. Call it after anything else, and at i8042_due(). */
void i8042_run(struct i8042 *chip, uint64_t now);

/* NEVER if only the guest or a key can make something happen. */
uint64_t i8042_due(const struct i8042 *chip);

/* The level of IRQ12, or of IRQ1. */
bool i8042_requests(const struct i8042 *chip, bool for_mouse);
