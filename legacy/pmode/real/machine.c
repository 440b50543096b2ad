/* Finding out what the machine has, once, while the BIOS can be asked. */
#include "../runtime/runtime.h"

#include <hw/memory_map.h>
#include <hw/ps2.h>
#include <pmode/machine.h>
#include <pmode/memory.h>
#include <pmode/real.h>
#include <x86/io.h>

static struct machine machine;
static uint32_t downshift_entry;

void pm_survey_machine(void)
{
    struct real_registers answer = {.ax = DOWNSHIFT_QUERY, .ebx = DOWNSHIFT_SIGNATURE};

    if (!real_interrupt(DOWNSHIFT_INTERRUPT, &answer) && answer.eax == DOWNSHIFT_SIGNATURE) {
        machine.is_downshift = true;
        machine.text_address = answer.ecx;
        machine.serial_port = answer.dx;
        machine.clock = answer.di;
        machine.has_vga = answer.ebx & DOWNSHIFT_HAS_VGA;
        machine.has_pic = answer.ebx & DOWNSHIFT_HAS_PIC;
        machine.has_8042 = answer.ebx & DOWNSHIFT_HAS_8042;
        machine.needs_refresh = answer.ebx & DOWNSHIFT_NEEDS_REFRESH;
        machine.needs_apic = answer.ebx & DOWNSHIFT_APIC_NEEDED;
        downshift_entry = answer.esi;
        return;
    }
    /* Any other BIOS needs a PC's timer and 8259s itself. */
    bool mono = far_read8(BDA_SEGMENT, offsetof(struct bda, video_mode)) == MODE_MONO_TEXT;
    machine.text_address = mono ? MONO_TEXT_WINDOW : TEXT_WINDOW;
    machine.clock = DOWNSHIFT_CLOCK_PIT;
    machine.has_vga = true;
    machine.has_pic = true;
    machine.has_8042 = inb(PS2_STATUS) != PORT_FLOATING;
}

const struct machine *machine_info(void)
{
    return &machine;
}

uint32_t pm_downshift_entry(void)
{
    return downshift_entry;
}
