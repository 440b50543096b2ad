#include "assist/board/board.h"

#include <downshift/extension.h>
#include <hw/pit.h>
#include <hw/system_control.h>

#include "assist/board/apic.h"
#include "assist/board/gates.h"
#include "assist/board/images.h"
#include "assist/board/interrupts.h"
#include "assist/board/keyboard.h"
#include "assist/board/low_memory.h"
#include "assist/board/timer.h"
#include "assist/board/video.h"
#include "firmware/console.h"
#include "resident/power.h"
#include "text/bytes.h"
#include "text/list.h"

#define LIST_ROOM 200

static bool lacks_8259s(const struct plan *plan)
{
    return !plan->machine.hardware.has_pic;
}

static void say_there_are_8259s(struct handoff *handoff)
{
    handoff->hardware.has_pic = true;
}

/* The guest always has the models. Here they have no real ones behind them. */
static const struct part i8259_part = {"the 8259s", lacks_8259s, .start = say_there_are_8259s};

static const struct part *const parts[] = {
    &video_part, &i8259_part,  &keyboard_part, &timer_part,
    &ide_part,   &floppy_part, &rom_area_part, &holes_part,
};

static bool stands_in[COUNT_OF(parts)];

bool board_prepare(struct plan *plan, const char *vendor_name, struct problem *problem)
{
    struct word_list names = {0};
    char text[LIST_ROOM];

    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        if (!(stands_in[i] = parts[i]->is_needed(plan)))
            continue;
        if (parts[i]->prepare && !parts[i]->prepare(plan, problem))
            return false;
        list_add(&names, parts[i]->name);
    }
    announce("assist: %s stands in for %s", vendor_name,
             list_text(&names, " and ", text, sizeof(text)));
    return true;
}

void board_start(const struct plan *plan, struct handoff *handoff)
{
    interrupts_start(&plan->machine);
    gates_start(plan->machine.hardware.has_8042);
    handoff->assisted = true;
    handoff->hardware.apic = GUEST_APIC_ADDRESS;
    handoff->hardware.apic_needed = false;
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        if (stands_in[i])
            parts[i]->start(handoff);
}

void board_reset(void)
{
    video_show_now();
    reset_system(EfiResetCold);
    outb(RESET_CONTROL, RESET_SYSTEM);
    outb(RESET_CONTROL, RESET_SYSTEM | RESET_NOW);
    handoff_end_with("\ndownshift: error: the payload asks for a reset, and the machine will not\n",
                     DOWNSHIFT_EXIT_ERROR);
}
