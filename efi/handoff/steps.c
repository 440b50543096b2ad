#include "handoff/steps.h"

#include "resident/chips/serial.h"
#include "resident/paint/canvas.h"
#include "text/format.h"

#define COLUMNS      48
#define GLYPH_WIDTH  8
#define GLYPH_HEIGHT 16
/* A camera must be able to read it on a fine display. */
#define WIDTH_PER_SCALE 1280
#define LARGEST_SCALE   3

static struct canvas canvas; /* empty where there is no framebuffer */
static const struct rom_fonts *fonts;
static uint16_t port;
static bool shows_steps;
static unsigned taken;

void steps_show_on(struct canvas framebuffer, const struct rom_fonts *rom_fonts,
                   uint16_t serial_port, bool verbose)
{
    shows_steps = verbose;
    canvas = framebuffer;
    fonts = rom_fonts;
    port = serial_port;
}

static void draw(const char *text, unsigned line)
{
    uint32_t scale = lesser(1 + canvas.width / WIDTH_PER_SCALE, LARGEST_SCALE);
    uint32_t white = canvas_pixel(&canvas, (struct rgb){UINT8_MAX, UINT8_MAX, UINT8_MAX});
    uint32_t width = COLUMNS * GLYPH_WIDTH * scale, row[COLUMNS * GLYPH_WIDTH * LARGEST_SCALE];

    for (unsigned y = 0; y < GLYPH_HEIGHT; y++) {
        for (unsigned x = 0; x < width; x++) {
            uint8_t dots = fonts->height16[(uint8_t)text[x / scale / GLYPH_WIDTH]][y];

            row[x] = dots >> (GLYPH_WIDTH - 1 - x / scale % GLYPH_WIDTH) & 1 ? white : 0;
        }
        canvas_put(&canvas, (struct rectangle){0, (line * GLYPH_HEIGHT + y) * scale, width, scale},
                   row);
    }
    /* Empties the write-combining buffers. */
    __atomic_thread_fence(__ATOMIC_SEQ_CST);
}

void step(const char *what)
{
    char text[COLUMNS + 1] = "";

    if (!shows_steps)
        return;
    format_text(text, sizeof(text), "step %u: %s", taken + 1, what);
    draw(text, taken++);
    serial_print(port, text);
    serial_print(port, "\n");
}

void steps_draw_last_words(const char *text)
{
    while (*text) {
        char line[COLUMNS] = "";

        for (unsigned i = 0; i < COLUMNS && *text && *text != '\n'; i++)
            line[i] = *text++;
        text += *text == '\n';
        draw(line, taken++);
    }
}
