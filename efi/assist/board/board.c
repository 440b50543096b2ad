#include "assist/board/board.h"

#include <downshift/extension.h>
#include <hw/system_control.h>

#include "assist/board/apic.h"
#include "assist/board/gates.h"
#include "assist/board/images.h"
#include "assist/board/interrupts.h"
#include "assist/board/keyboard.h"
#include "assist/board/low_memory.h"
#include "assist/board/pci_cards.h"
#include "assist/board/pci_config.h"
#include "assist/board/pci_irqs.h"
#include "assist/board/sound.h"
#include "assist/board/timer.h"
#include "assist/board/video.h"
#include "assist/guest.h"
#include "handoff/handoff.h"
#include "resident/power.h"

static bool lacks_8259s(const struct plan *plan)
{
    return !plan->machine.hardware.has_pic;
}

static void say_there_are_8259s(struct handoff *handoff, __attribute__((unused)) void *memory)
{
    handoff->hardware.has_pic = true;
}

/* The guest always has the models. Here they have no real ones behind them. */
static const struct part i8259_part = {lacks_8259s, .start = say_there_are_8259s};

static const struct part *const parts[STAND_IN_COUNT] = {
    [STAND_IN_VGA] = &video_part,         [STAND_IN_8259S] = &i8259_part,
    [STAND_IN_8042] = &keyboard_part,     [STAND_IN_PIT] = &timer_part,
    [STAND_IN_IDE] = &ide_part,           [STAND_IN_FLOPPY] = &floppy_part,
    [STAND_IN_ROM_AREA] = &rom_area_part, [STAND_IN_HOLES] = &holes_part,
    [STAND_IN_SOUND] = &sound_part,
};

static uint8_t *parts_memory;

size_t board_choose(struct plan *plan)
{
    size_t size = align_up(pci_cards_memory_size, PAGE_SIZE);

    for (size_t i = 0; i < STAND_IN_COUNT; i++) {
        if (!(plan->description.stands_in[i] = parts[i]->is_needed(plan)))
            continue;
        size += align_up(parts[i]->memory_size, PAGE_SIZE);
        if (parts[i]->describe)
            parts[i]->describe(&plan->description, &plan->machine);
    }
    return size;
}

void board_take_memory(void *memory)
{
    parts_memory = memory;
}

void board_start(const struct plan *plan, struct handoff *handoff)
{
    interrupts_start(plan);
    pci_config_start(plan->description.acpi.ecam);
    pci_cards_start(plan, handoff, parts_memory);
    pci_irqs_start(plan);
    gates_start(plan->machine.hardware.has_8042);
    handoff->assisted = true;
    handoff->hardware.apic = GUEST_APIC_ADDRESS;
    handoff->hardware.apic_needed = false;
    for (size_t i = 0, offset = align_up(pci_cards_memory_size, PAGE_SIZE); i < STAND_IN_COUNT;
         i++) {
        if (plan->description.stands_in[i]) {
            parts[i]->start(handoff, parts_memory + offset);
            offset += align_up(parts[i]->memory_size, PAGE_SIZE);
        }
    }
}

static void reset_machine(void)
{
    reset_system(EfiResetCold);
    outb(RESET_CONTROL, RESET_SYSTEM);
    outb(RESET_CONTROL, RESET_SYSTEM | RESET_NOW);
}

void board_try_reset(void)
{
    video_show_now();
    vendor->while_off(reset_machine);
}

void board_reset(void)
{
    board_try_reset();
    handoff_end_with("\ndownshift: error: the payload asks for a reset, and the machine will not\n",
                     DOWNSHIFT_EXIT_ERROR);
}
