/* For Bochs, which cannot leave the 8259 out: one that waits for its ICW4 does not take a mask. */
#include <hw/pic.h>
#include <hw/pit.h>

#include "stages.h"

#define HARMLESS_VECTOR 0x68

void stage_no_8259(void)
{
    /* Or IRQ0 would get through. */
    outb(PIT_COMMAND, PIT_LOW_THEN_HIGH | PIT_MODE_ONE_SHOT);
    outb(PIC_MASTER_COMMAND, PIC_ICW1_INIT | PIC_ICW1_WITH_ICW4);
    outb(PIC_MASTER_DATA, HARMLESS_VECTOR);
    outb(PIC_MASTER_DATA, 1 << IRQ_CASCADE);
    stager_say("the 8259 does not answer");
}
