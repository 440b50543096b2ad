#include "loader/loading/menu.h"

#include "loader/firmware/console.h"
#include "loader/loading/timer.h"
#include "loader/settings/choice.h"
#include "text/bytes.h"
#include "text/unicode.h"

/* Every firmware console has at least 80 by 25. */
#define FIRST_ROW   3
#define PAGE_ROWS   18
#define TITLE_WIDTH 68
#define MARGIN      2

#define PLAIN    EFI_TEXT_ATTR(EFI_LIGHTGRAY, EFI_BLACK)
#define HEADING  EFI_TEXT_ATTR(EFI_WHITE, EFI_BLACK)
#define SELECTED EFI_TEXT_ATTR(EFI_BLACK, EFI_LIGHTGRAY)

static void write_at(unsigned row, UINTN attribute)
{
    system_table->ConOut->SetCursorPosition(system_table->ConOut, MARGIN, row);
    system_table->ConOut->SetAttribute(system_table->ConOut, attribute);
}

static void draw_entry(const struct menu *menu, size_t index, bool selected)
{
    const char *title = menu->entries[index].title, *end = title;
    int padding = TITLE_WIDTH;
    char spaces[TITLE_WIDTH];

    for (; *end && padding; padding--)
        utf8_next(&end);
    memset(spaces, ' ', sizeof(spaces));
    write_at(FIRST_ROW + index % PAGE_ROWS, selected ? SELECTED : PLAIN);
    console_print("%c %3zu  %.*s%.*s", selected ? '>' : ' ', index + 1, (int)(end - title), title,
                  padding, spaces);
}

static void clear(void)
{
    system_table->ConOut->SetAttribute(system_table->ConOut, PLAIN);
    system_table->ConOut->ClearScreen(system_table->ConOut);
}

static void draw_page(const struct menu *menu, size_t selected)
{
    size_t first = selected - selected % PAGE_ROWS;

    clear();
    write_at(1, HEADING);
    console_print("Downshift");
    if (menu->entry_count > PAGE_ROWS)
        console_print(", page %zu of %zu", selected / PAGE_ROWS + 1,
                      (menu->entry_count + PAGE_ROWS - 1) / PAGE_ROWS);
    for (size_t i = first; i < first + PAGE_ROWS && i < menu->entry_count; i++)
        draw_entry(menu, i, i == selected);
}

static void draw_hint(const struct choice *choice)
{
    write_at(FIRST_ROW + (choice->entry_count < PAGE_ROWS ? choice->entry_count : PAGE_ROWS) + 1,
             PLAIN);
    console_print("Choose with the arrows and Enter, or type a number.");
    if (choice->seconds_left == TIMEOUT_NEVER)
        console_print("%22s", "");
    else
        console_print(" Starting in %u s.   ", choice->seconds_left);
}

/* Only what changed, because a serial console is slow. */
static void redraw(const struct menu *menu, const struct choice *old, const struct choice *new)
{
    bool new_page = old->entry / PAGE_ROWS != new->entry / PAGE_ROWS;

    if (new_page) {
        draw_page(menu, new->entry);
    } else if (old->entry != new->entry) {
        draw_entry(menu, old->entry, false);
        draw_entry(menu, new->entry, true);
    }
    if (new_page || old->seconds_left != new->seconds_left)
        draw_hint(new);
}

static enum menu_event event_of(EFI_INPUT_KEY key)
{
    if (key.UnicodeChar >= '0' && key.UnicodeChar <= '9')
        return MENU_DIGIT_0 + key.UnicodeChar - '0';
    if (key.UnicodeChar == '\r' || key.UnicodeChar == '\n')
        return MENU_ENTER;
    switch (key.ScanCode) {
    case SCAN_UP:
        return MENU_UP;
    case SCAN_DOWN:
        return MENU_DOWN;
    case SCAN_HOME:
    case SCAN_PAGE_UP:
        return MENU_FIRST;
    case SCAN_END:
    case SCAN_PAGE_DOWN:
        return MENU_LAST;
    default:
        return MENU_OTHER_KEY;
    }
}

/* A console that cannot be waited on starts the selected entry. */
static enum menu_event wait_for_event(EFI_EVENT timer)
{
    for (;;) {
        EFI_EVENT events[] = {timer, system_table->ConIn->WaitForKey};
        EFI_INPUT_KEY key;
        UINTN index;

        if (EFI_ERROR(boot_services->WaitForEvent(COUNT_OF(events), events, &index)))
            return MENU_ENTER;
        if (events[index] == timer)
            return MENU_SECOND;
        if (!EFI_ERROR(system_table->ConIn->ReadKeyStroke(system_table->ConIn, &key)))
            return event_of(key);
    }
}

size_t menu_choose(const struct menu *menu)
{
    struct choice choice = choice_begin(menu);

    if (choice.made || !system_table->ConIn || !system_table->ConOut)
        return choice.entry;

    EFI_EVENT timer = second_timer_start();
    if (!timer)
        return choice.entry;

    BOOLEAN had_cursor = system_table->ConOut->Mode->CursorVisible;
    system_table->ConOut->EnableCursor(system_table->ConOut, false);
    draw_page(menu, choice.entry);
    draw_hint(&choice);
    while (!choice.made) {
        struct choice old = choice;

        choice_advance(&choice, wait_for_event(timer));
        redraw(menu, &old, &choice);
    }
    boot_services->CloseEvent(timer);
    clear();
    system_table->ConOut->EnableCursor(system_table->ConOut, had_cursor);
    return choice.entry;
}
