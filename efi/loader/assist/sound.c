/* The HD Audio controllers that the assist may play through. */
#include "assist/audio/output.h"
#include "loader/assist/assist.h"
#include "loader/prepare/context.h"
#include "resident/notices.h"

#define PCI_CLASS_AUDIO    0x0401 /* Intel's with a DSP; an AC'97 has no such BAR */
#define PCI_CLASS_HD_AUDIO 0x0403

static bool is_hd_audio(const struct card *card, const struct pci_range *bar)
{
    if (bar->offset != PCI_REGISTER_BAR(0) || card->is_kept)
        return false;
    return card->class == PCI_CLASS_HD_AUDIO ||
           (card->class == PCI_CLASS_AUDIO && card->vendor == PCI_VENDOR_INTEL &&
            bar->flags & PCI_BAR_64_BIT);
}

void assist_find_audio(struct plan *plan)
{
    struct cards *cards = plan->description.cards;
    bool found = false;

    if (!plan->description.stands_in[STAND_IN_SOUND])
        return;
    FOR_EACH_PCI_RANGE (range, cards) {
        struct card *card = &cards->each[range->card];

        if (!is_hd_audio(card, range) || !context_map_registers(range->address, range->size))
            continue;
        output_add_controller(card->place, range->address);
        detail("assist: sound may go to HD Audio at " PCI_PLACE_FORMAT,
               PCI_PLACE_PARTS(card->place));
        found = card->is_kept = true;
    }
    if (!found)
        detail("assist: nothing will be heard: there is no HD Audio controller");
}
