/* Text memory is at B8000h, or in high memory on a machine where that window holds nothing. */
#include "video/screen.h"

#include "frame/far.h"
#include "frame/memory.h"
#include "frame/service.h"
#include "video/modes.h"

#define CELL_SIZE  sizeof(uint16_t)
#define FILL_WORDS 40

uint32_t text_memory(void)
{
    uint32_t address = handoff.display.text_address;

    return address == TEXT_WINDOW && bda.video_mode == MODE_MONO_TEXT ? MONO_TEXT_WINDOW : address;
}

static uint32_t cell_address(struct place place)
{
    unsigned cell = place.row * bda.columns + place.column;

    return text_memory() + (place.page * bda.page_size + cell * CELL_SIZE) % TEXT_WINDOW_SIZE;
}

static bool is_text(void)
{
    return current_mode()->model == MODEL_TEXT;
}

uint16_t screen_read(struct place place)
{
    uint16_t cell = 0;

    if (!is_text())
        return graphics_read(place);
    copy_linear(linear_of(&cell), cell_address(place), sizeof(cell));
    return cell;
}

void screen_write(struct place place, uint16_t cell)
{
    if (!is_text()) {
        graphics_write(place, cell);
        return;
    }

    uint32_t address = cell_address(place);
    uint16_t segment = address >> PARAGRAPH_SHIFT, offset = address - linear(segment, 0);

    if (address >= EXTENDED_MEMORY) {
        if (place.keep_attribute)
            cell = CELL((uint8_t)cell, screen_read(place) >> 8);
        copy_linear(address, linear_of(&cell), sizeof(cell));
    } else if (place.keep_attribute) {
        far_write8(segment, offset, cell);
    } else {
        far_write16(segment, offset, cell);
    }
}

void fill_linear(uint32_t address, uint16_t word, uint32_t size)
{
    uint16_t words[FILL_WORDS];

    if (address < EXTENDED_MEMORY) {
        far_fill(far_pointer_at(address), word, size / sizeof(word));
        return;
    }
    far_fill(far_pointer_to(words), word, FILL_WORDS);
    for (uint32_t piece; size; address += piece, size -= piece) {
        piece = size < sizeof(words) ? size : sizeof(words);
        copy_linear(address, linear_of(words), piece);
    }
}

void screen_scroll(const struct scroll *scroll)
{
    if (!is_text()) {
        graphics_scroll(scroll);
        return;
    }

    struct window window = scroll->window;
    int step = scroll->rows < 0 ? -1 : 1;
    int left = window.bottom - window.top + 1, kept = left - scroll->rows * step;
    int32_t pitch = bda.columns * CELL_SIZE, size = (window.right - window.left + 1) * CELL_SIZE;
    uint32_t row = cell_address(
        (struct place){window.left, step < 0 ? window.bottom : window.top, scroll->page, false});

    for (int moved; left; left -= moved, kept -= moved, row += step * moved * pitch) {
        /* Whole rows that go up are one block, and that is nearly every scroll. */
        moved = kept > 0 && step > 0 && size == pitch ? kept : 1;
        if (kept > 0)
            copy_linear(row, row + scroll->rows * pitch, moved * size);
        else
            fill_linear(row, CELL(' ', scroll->attribute), size);
    }
}
