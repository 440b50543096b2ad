/* Writes straight to video memory, as games do. Only a person can say what then shows. */
#include <hw/bda.h>
#include <hw/memory_map.h>

#include "machine_check.h"

#define SET_MODE   0x00
#define COLOURS    16
#define COLUMNS    80
#define ROWS       25
#define WIDTH      320
#define HEIGHT     200
#define FULL_BLOCK 0xdb

/* The bars leave this much free at the top, in rows of text and in lines of pixels. */
#define QUESTION_ROWS  5
#define QUESTION_LINES 40

static void set_mode(uint8_t mode)
{
    real_interrupt(VIDEO_VECTOR, &(struct real_registers){.ax = SET_MODE << 8 | mode});
}

static enum verdict ask(const char *where)
{
    printf("Are there coloured bars in %s?\nPress Y or N.\n", where);
    for (;;) {
        uint16_t key = wait_for_key();
        char letter = key | ('a' - 'A');

        if (key == NO_KEY || letter == 'y' || letter == 'n')
            return key == NO_KEY ? SKIP : letter == 'y' ? OK : FAIL;
    }
}

static enum verdict show_text(void)
{
    set_mode(MODE_TEXT);
    for (unsigned cell = COLUMNS * QUESTION_ROWS; cell < COLUMNS * ROWS; cell++)
        far_write16(TEXT_WINDOW >> PARAGRAPH_SHIFT, cell * sizeof(uint16_t),
                    cell % COLUMNS * COLOURS / COLUMNS << 8 | FULL_BLOCK);
    return ask("text mode");
}

static enum verdict show_pixels(void)
{
    uint8_t row[WIDTH];

    set_mode(MODE_256_COLOURS);
    for (unsigned x = 0; x < WIDTH; x++)
        row[x] = x * COLOURS / WIDTH;
    for (unsigned y = QUESTION_LINES; y < HEIGHT; y++)
        far_write(GRAPHICS_WINDOW >> PARAGRAPH_SHIFT, y * WIDTH, row, WIDTH);
    return ask("mode 13h");
}

void check_screen(void)
{
    static const char *const answers[] = {[OK] = "seen", [FAIL] = "not seen", [SKIP] = "no answer"};
    enum verdict text = show_text(), pixels = show_pixels();

    set_mode(MODE_TEXT);
    record_show_again();
    record(text, "bars written to B8000h in text mode: %s", answers[text]);
    record(pixels, "bars written to A0000h in mode 13h: %s", answers[pixels]);
}
