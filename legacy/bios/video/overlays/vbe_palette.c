#include "frame/far.h"
#include "video/adapter.h"
#include "video/vbe.h"

/* VBE's entries have blue first. */
static struct dac_entry swap_red_and_blue(struct dac_entry entry)
{
    return (struct dac_entry){entry.blue, entry.green, entry.red, 0};
}

bool vbe_palette(const struct regs *regs)
{
    uint8_t action = regs->bl & ~ACTION_DURING_RETRACE;
    struct dac_entry entry;

    if (action > ACTION_GET || regs->dx + regs->cx > DAC_COLOURS)
        return false;
    for (unsigned i = 0, offset = regs->di; i < regs->cx; i++, offset += sizeof(entry)) {
        if (action == ACTION_SET) {
            far_read(&entry, regs->es, offset, sizeof(entry));
            dac_write(regs->dx + i, swap_red_and_blue(entry));
        } else {
            entry = swap_red_and_blue(dac_read(regs->dx + i));
            far_write(regs->es, offset, &entry, sizeof(entry));
        }
    }
    return true;
}
