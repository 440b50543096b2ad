/* Every drive behind the controllers: its first bytes, and whether it takes a write. */
#include <hw/fdc.h>

#include "ide.h"

static void ask_device(const char *name)
{
    uint16_t words[256];

    put(ATA_COMMAND, ATA_IDENTIFY_DEVICE);
    if (wait_until_idle() & ATA_STATUS_ERR) {
        ANSWER(name, "signature %02X%02X", get(ATA_LBA_HIGH), get(ATA_LBA_MID));
        return;
    }
    put(ATA_COUNT, 1);
    for (unsigned which = ATA_LBA_LOW; which <= ATA_LBA_HIGH; which++)
        put(which, 0);
    put(ATA_COMMAND, ATA_READ_SECTORS);
    read_words(words, 256);
    put(ATA_COUNT, 1);
    put(ATA_COMMAND, ATA_WRITE_SECTORS);
    write_words(words, 256);
    ANSWER(name, "%.6s, write %02X", (char *)words, wait_until_idle());
}

int main(void)
{
    static const uint16_t firsts[] = {ATA_PRIMARY, ATA_SECONDARY, 0x1e8, 0x168};
    char name[16];

    for (unsigned position = 0; position < 8; position++) {
        channel.first = firsts[position / 2];
        channel.control = channel.first + ATA_PRIMARY_CONTROL - ATA_PRIMARY;
        put(ATA_DEVICE, ATA_DEVICE_LBA | position % 2 * ATA_DEVICE_DEV);
        snprintf(name, sizeof(name), "%X/%u", channel.first, position % 2);
        ask_device(name);
    }
    for (unsigned drive = 0; drive < 3; drive++) {
        outb(FDC_PRIMARY + FDC_FIFO, FDC_SENSE_DRIVE_STATUS);
        outb(FDC_PRIMARY + FDC_FIFO, drive);
        snprintf(name, sizeof(name), "floppy %u", drive);
        ANSWER(name, "%02X", inb(FDC_PRIMARY + FDC_FIFO));
    }
    say("no more questions\n");
    return 0;
}
