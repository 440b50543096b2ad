/* A CD that has booted this program as a floppy. */
#include <hw/fdc.h>

#include "bus_master.h"

static _Alignas(4) uint8_t data[3 * 2048];

/* Returns the number of bytes that came. */
static unsigned send(const char *question, uint16_t limit, const uint8_t *packet)
{
    unsigned size = 0;

    put(ATA_FEATURES, 0);
    put(ATA_LBA_MID, limit);
    put(ATA_LBA_HIGH, limit >> 8);
    put(ATA_COMMAND, ATA_PACKET);
    wait_until_idle();
    write_words(packet, ATAPI_PACKET_SIZE / 2);
    say("? %s, phases:", question);
    for (;;) {
        unsigned seen = take_interrupts();
        uint8_t status = wait_until_idle();
        unsigned count = get(ATA_LBA_HIGH) << 8 | get(ATA_LBA_MID);

        say(" %u IRQ %02X %X", seen, status & ~ATA_STATUS_DSC, get(ATA_COUNT) % 4);
        if (!(status & ATA_STATUS_DRQ)) {
            say(" key %X\n", status & ATA_STATUS_ERR ? get(ATA_ERROR) >> 4 : 0);
            return size;
        }
        say(" (%u)", count);
        read_words(data + size, (count + 1) / 2);
        size += count;
    }
}

#define SEND(question, limit, ...) send(question, limit, (uint8_t[ATAPI_PACKET_SIZE]){__VA_ARGS__})
#define ASK(question, ...)         answer_bytes(question, data, SEND(question, 512, __VA_ARGS__))

static void send_for_dma(const char *question, unsigned size, const uint8_t *packet)
{
    put(ATA_FEATURES, 1);
    put(ATA_COMMAND, ATA_PACKET);
    wait_until_idle();
    write_words(packet, ATAPI_PACKET_SIZE / 2);
    answer_dma(question, data, size, BUS_MASTER_TO_MEMORY);
}

static void ask_dma(void)
{
    send_for_dma("DMA read", 2 * 2048, (uint8_t[ATAPI_PACKET_SIZE]){0x28, 0, 0, 0, 0, 16, 0, 0, 2});
    ANSWER("DMA read, data", "%.5s %.9s", data + 1, data + 2048 + 7);
    send_for_dma("DMA capacity", 8, (uint8_t[ATAPI_PACKET_SIZE]){0x25});
    answer_bytes("DMA capacity, data", data, 8);
}

static int ask(void)
{
    find_channel();
    put(ATA_COMMAND, ATA_IDENTIFY_DEVICE);
    answer_registers("identify as a disk", take_interrupts());
    put(ATA_COMMAND, ATA_IDENTIFY_PACKET_DEVICE);
    take_interrupts();
    wait_until_idle();
    read_words(data, 256);
    answer_bytes("identify", data, 2);

    ASK("ready", 0x00);
    ASK("inquiry", 0x12, 0, 0, 0, 4);
    ASK("capacity", 0x25);
    ASK("contents", 0x43, 0, 0, 0, 0, 0, 0, 0, 99);
    ASK("contents in time", 0x43, 2, 0, 0, 0, 0, 0, 0, 99);
    ASK("sessions", 0x43, 0, 0, 0, 0, 0, 0, 0, 99, 0x40);
    ASK("events", 0x4a, 1, 0, 0, 0x10, 0, 0, 0, 8);
    ASK("past the end", 0x28, 0, 0, 1, 0, 0, 0, 0, 1);
    ASK("its sense", 0x03, 0, 0, 0, 18);
    ASK("write", 0x2a, 0, 0, 0, 0, 0, 0, 0, 1);
    SEND("read", 2048, 0x28, 0, 0, 0, 0, 16, 0, 0, 2);
    ANSWER("read", "%.5s %.9s", data + 1, data + 2048 + 7);
    SEND("read in pieces", 1000, 0xa8, 0, 0, 0, 0, 17, 0, 0, 0, 1);
    ANSWER("read in pieces", "%.9s", data + 7);
    if (find_bus_master())
        ask_dma();
    return 0;
}

void ask_atapi(void)
{
    ANSWER("floppy controller", "%u", inb(FDC_PRIMARY + FDC_MSR) != PORT_FLOATING);
    pmode_run(ask);
}
