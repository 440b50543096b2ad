/* A floppy from harness.disks.program_image(). It writes sector 396. */
#include <hw/dma.h>
#include <hw/fdc.h>
#include <hw/rtc.h>

#include "answers.h"

#define READ   (FDC_READ_DATA | FDC_COMMAND_MFM)
#define WRITE  (FDC_WRITE_DATA | FDC_COMMAND_MFM)
#define BUFFER 0x50000

static uint16_t first_port;

static uint8_t wait_for_request(void)
{
    for (unsigned i = 0; i < PATIENCE && !(inb(first_port + FDC_MSR) & FDC_MSR_RQM); i++)
        spin_hint();
    return inb(first_port + FDC_MSR);
}

static void send(const uint8_t *bytes, size_t size)
{
    while (size--) {
        wait_for_request();
        outb(first_port + FDC_FIFO, *bytes++);
    }
}

#define SEND(...) send((uint8_t[]){__VA_ARGS__}, sizeof((uint8_t[]){__VA_ARGS__}))

static void answer_result(const char *question, unsigned interrupt_count)
{
    say("? %s: %u IRQ", question, interrupt_count);
    while (wait_for_request() & FDC_MSR_DIO)
        say(" %02X", inb(first_port + FDC_FIFO));
    say("\n");
}

static void sense(const char *question)
{
    unsigned seen = take_interrupts();

    SEND(FDC_SENSE_INTERRUPT);
    answer_result(question, seen);
}

static void program_dma(uint8_t direction, uint16_t size)
{
    outb(DMA_SINGLE_MASK, DMA_MASK_SET | DMA_FLOPPY_CHANNEL);
    outb(DMA_MODE, DMA_MODE_SINGLE | direction | DMA_FLOPPY_CHANNEL);
    outb(DMA_CLEAR_FLIP_FLOP, 0);
    outb(DMA_FLOPPY_PAGE, BUFFER >> 16);
    outb(DMA_ADDRESS(DMA_FLOPPY_CHANNEL), 0);
    outb(DMA_ADDRESS(DMA_FLOPPY_CHANNEL), 0);
    outb(DMA_COUNT(DMA_FLOPPY_CHANNEL), size - 1);
    outb(DMA_COUNT(DMA_FLOPPY_CHANNEL), (size - 1) >> 8);
    outb(DMA_SINGLE_MASK, DMA_FLOPPY_CHANNEL);
}

static uint16_t dma_word(uint16_t port)
{
    uint8_t low = inb(port);
    return inb(port) << 8 | low;
}

static void transfer(const char *question, uint8_t command, uint8_t cylinder, uint8_t head,
                     uint8_t sector, unsigned count)
{
    char *buffer = memset(pointer_to(BUFFER), command == WRITE ? 'w' : '-', (count + 1) * 512);

    program_dma(command == WRITE ? DMA_MODE_FROM_MEMORY : DMA_MODE_TO_MEMORY, count * 512);
    SEND(command, head * FDC_HDS, cylinder, head, sector, 2, 18, 0x1b, 0xff);
    answer_result(question, take_interrupts());
    say("? %s, data:", question);
    for (unsigned i = 0; i <= count; i++)
        say(" %.10s%c", buffer + i * 512, buffer[i * 512 + 511]);
    say("\n");
}

static int ask(void)
{
    irq_set(FDC_IRQ, count_interrupt);
    enable_interrupts();
    outb(first_port + FDC_DOR, 0);
    interrupts = 0;
    outb(first_port + FDC_DOR, FDC_DOR_MOTOR0 | FDC_DOR_DMA_GATE | FDC_DOR_NOT_RESET);
    outb(first_port + FDC_CCR, FDC_500_KBPS);
    sense("reset");
    SEND(FDC_SPECIFY, 0xdf, 0x02);
    for (unsigned drive = 1; drive < 4; drive++) {
        SEND(FDC_SENSE_INTERRUPT);
        answer_result((char[]){'D', '0' + drive, 0}, 0);
    }
    SEND(FDC_VERSION);
    answer_result("version", 0);
    SEND(0x1f);
    answer_result("invalid", 0);
    SEND(FDC_RECALIBRATE, 0);
    sense("recalibrate");
    SEND(FDC_SENSE_DRIVE_STATUS, FDC_HDS);
    answer_result("drive status", 0);
    SEND(FDC_SEEK, 0, 10);
    sense("seek");

    inb(DMA_STATUS);
    transfer("read", READ, 10, 1, 3, 2);
    outb(DMA_CLEAR_FLIP_FLOP, 0);
    ANSWER("DMA address", "%04X", dma_word(DMA_ADDRESS(DMA_FLOPPY_CHANNEL)));
    ANSWER("DMA count", "%04X", dma_word(DMA_COUNT(DMA_FLOPPY_CHANNEL)));
    ANSWER("DMA status", "%X", inb(DMA_STATUS) % 16);
    transfer("both heads", READ | FDC_COMMAND_MT, 10, 0, 18, 2);
    transfer("no such sector", READ, 10, 0, 20, 1);
    transfer("write with no seek", WRITE, 11, 0, 1, 1);
    transfer("read back", READ, 11, 0, 1, 2);
    outb(first_port + FDC_CCR, FDC_250_KBPS);
    transfer("wrong rate", READ, 11, 0, 1, 1);
    return 0;
}

void ask_floppy(void)
{
    first_port = inb(FDC_SECONDARY + FDC_MSR) == PORT_FLOATING ? FDC_PRIMARY : FDC_SECONDARY;
    ANSWER("place", "%X, type %X", first_port, cmos_read(0x10) >> 4);
    ANSWER("masked by the BIOS", "%u", pic_masks() >> FDC_IRQ & 1);
    pmode_run(ask);
}
