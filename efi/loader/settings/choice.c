#include "loader/settings/choice.h"

struct choice choice_begin(const struct menu *menu)
{
    return (struct choice){
        .entry_count = menu->entry_count,
        .entry = menu->default_entry,
        .seconds_left = menu->timeout,
        .made = menu->entry_count == 1 || !menu->timeout,
    };
}

/* A number starts its entry as soon as no longer number begins with it. */
static void type_digit(struct choice *choice, size_t typed, unsigned digit)
{
    size_t number = typed * 10 + digit;

    if (!number || number > choice->entry_count)
        return;
    choice->entry = number - 1;
    choice->typed = number;
    choice->made = number * 10 > choice->entry_count;
}

void choice_advance(struct choice *choice, enum menu_event event)
{
    size_t count = choice->entry_count, typed = choice->typed;

    if (event == MENU_SECOND) {
        choice->made = choice->seconds_left != TIMEOUT_NEVER && !--choice->seconds_left;
        return;
    }
    choice->seconds_left = TIMEOUT_NEVER;
    choice->typed = 0;
    if (event == MENU_UP)
        choice->entry = (choice->entry + count - 1) % count;
    else if (event == MENU_DOWN)
        choice->entry = (choice->entry + 1) % count;
    else if (event == MENU_FIRST)
        choice->entry = 0;
    else if (event == MENU_LAST)
        choice->entry = count - 1;
    else if (event == MENU_ENTER)
        choice->made = true;
    else if (event >= MENU_DIGIT_0)
        type_digit(choice, typed, event - MENU_DIGIT_0);
}
