#include "post.h"

#include <hw/pic.h>
#include <x86/exception.h>

#include "bios.h"
#include "extension.h"
#include "far.h"
#include "refresh.h"
#include "report.h"

extern const char return_to_caller[], int06_entry[], int08_entry[], int10_entry[], int15_entry[];

void invalid_opcode(struct regs *regs)
{
    possible_fault(regs, EXC_UD);
}

void timer_tick(void)
{
    bda.ticks++;
    refresh_on_tick();
    pic_end_of_interrupt(IRQ_TIMER);
}

void system_service(struct regs *regs)
{
    if (!extension_service(regs))
        unsupported(regs, 0x15);
}

static void set_vector(unsigned vector, const char *entry)
{
    ivt[vector].offset = (uintptr_t)entry;
    ivt[vector].segment = own_segment();
}

void post(void)
{
    for (unsigned vector = 0; vector < IVT_VECTORS; vector++)
        set_vector(vector, return_to_caller);
    set_vector(EXC_UD, int06_entry);
    set_vector(PIC_BIOS_MASTER_VECTOR, int08_entry);
    set_vector(0x10, int10_entry);
    set_vector(0x15, int15_entry);
    for (unsigned offset = 0; offset < sizeof(bda); offset++)
        far_write8(BDA_SEGMENT, offset, 0);
    bda.memory_kib = handoff.memory.conventional_kib;
    bda.ebda_segment = own_segment();
}
