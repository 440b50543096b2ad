/* What int 15h says about the machine: memory, model, the A20 gate, and Downshift's query. */
#include <downshift/extension.h>
#include <hw/ibm_rom.h>

#include "frame/far.h"
#include "frame/memory.h"
#include "frame/service.h"
#include "system/extension.h"
#include "system/int15.h"
#include "vectors.h"

#define E820             0xe820
#define E801             0xe801
#define SMAP             0x534d4150
#define UP_TO_16_MIB_KIB (15 * KIB)
#define UP_TO_64_MIB_KIB (63 * KIB)
#define E801_BLOCK_KIB   64

enum a20_function {
    A20_OFF,
    A20_ON,
    A20_STATE,
    A20_WAYS
};
#define A20_BY_8042 0x01
#define A20_BY_PORT 0x02
#define A20_STUCK   0x01

#define HAS_EBDA               0x04
#define HAS_KEYBOARD_HOOK      0x10
#define HAS_RTC                0x20
#define HAS_SLAVE_PIC          0x40
#define HAS_KEYBOARD_ABILITIES 0x40

struct configuration configuration = {
    sizeof(configuration) - sizeof(uint16_t),
    MODEL_AT,
    0,
    1,
    {HAS_EBDA | HAS_KEYBOARD_HOOK | HAS_RTC | HAS_SLAVE_PIC, HAS_KEYBOARD_ABILITIES}};

static uint32_t at_most(uint32_t value, uint32_t limit)
{
    return value < limit ? value : limit;
}

static bool next_range(struct regs *regs)
{
    const struct memory_report *memory = &handoff.memory;
    struct e820_entry entry;

    if (regs->edx != SMAP || regs->ebx >= memory->entry_count || regs->cx < sizeof(entry) ||
        !copy_linear(linear_of(&entry), memory->entries + regs->ebx * sizeof(entry), sizeof(entry)))
        return false;
    far_write(regs->es, regs->di, &entry, sizeof(entry));
    regs->eax = SMAP;
    regs->ecx = sizeof(entry);
    regs->ebx = (regs->ebx + 1) % memory->entry_count;
    return true;
}

static void memory_sizes(struct regs *regs)
{
    const struct memory_report *memory = &handoff.memory;
    bool reaches_16_mib = memory->extended_kib >= UP_TO_16_MIB_KIB;

    regs->ax = regs->cx = at_most(memory->extended_kib, UP_TO_16_MIB_KIB);
    /* Most callers add the two up, and would take a hole below 16 MiB for memory. */
    regs->bx = regs->dx = reaches_16_mib ? memory->above_16_mib_kib / E801_BLOCK_KIB : 0;
}

static bool a20_service(struct regs *regs)
{
    if (regs->al > A20_WAYS)
        return false;

    bool is_stuck = regs->al <= A20_ON && !a20_set(regs->al);
    if (regs->al == A20_WAYS)
        regs->bx = A20_BY_PORT | (handoff.hardware.has_8042 ? A20_BY_8042 : 0);
    if (regs->al == A20_STATE)
        regs->al = a20_is_on();
    set_status(regs, is_stuck ? A20_STUCK : 0);
    return true;
}

bool machine_service(struct regs *regs)
{
    set_carry(regs, false);
    if (regs->ah == A20_GATE)
        return a20_service(regs);
    if (regs->ax == E820) {
        if (!next_range(regs))
            set_status(regs, SYSTEM_UNSUPPORTED);
    } else if (regs->ax == E801) {
        memory_sizes(regs);
    } else if (regs->ah == EXTENDED_SIZE) {
        regs->ax = at_most(handoff.memory.extended_kib, UP_TO_64_MIB_KIB);
    } else if (regs->ah == CONFIGURATION) {
        regs->ah = 0;
        regs->es = own_segment();
        regs->bx = (uintptr_t)&configuration;
    } else if (regs->ah == FIND_EBDA) {
        regs->es = bda.ebda_segment;
    } else {
        return false;
    }
    return true;
}

void extension_query(struct regs *regs)
{
    regs->eax = DOWNSHIFT_SIGNATURE;
    regs->ebx = (handoff.display.needs_refresh ? DOWNSHIFT_NEEDS_REFRESH : 0) |
                (handoff.display.kind == DISPLAY_VGA ? DOWNSHIFT_HAS_VGA : 0) |
                (handoff.hardware.has_pic ? DOWNSHIFT_HAS_PIC : 0) |
                (handoff.hardware.has_8042 ? DOWNSHIFT_HAS_8042 : 0) |
                (handoff.hardware.apic_needed ? DOWNSHIFT_APIC_NEEDED : 0) |
                (handoff.verbose ? DOWNSHIFT_VERBOSE : 0);
    regs->ecx = handoff.display.text_address;
    regs->dx = handoff.hardware.serial_port;
    regs->di = handoff.hardware.clock;
    regs->esi = (uint32_t)own_segment() << 16 | (uintptr_t)int15_entry;
}
