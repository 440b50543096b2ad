/* A disk from harness.disks.program_image(), by PIO. It writes sectors 300 to 302. */
#include "bus_master.h"
#include "io_apic.h"

#define LBA 0xe0
#define CHS 0xa0

static uint16_t words[256];

static void command(uint8_t code, uint8_t device, uint32_t address, uint8_t count)
{
    put(ATA_DEVICE, device);
    for (unsigned which = ATA_COUNT; which <= ATA_LBA_HIGH; which++)
        put(which, 0);
    put(ATA_COUNT, count);
    for (unsigned i = 0; i < 3; i++)
        put(ATA_LBA_LOW + i, address >> 8 * i);
    put(ATA_COMMAND, code);
}

static void ask_without_data(const char *question, uint8_t code, uint8_t device, uint32_t address,
                             uint8_t count)
{
    command(code, device, address, count);
    answer_registers(question, take_interrupts());
}

static void ask_read(const char *question, uint8_t code, uint8_t device, uint32_t address,
                     uint8_t count, unsigned per_block)
{
    command(code, device, address, count);
    say("? %s:", question);
    for (unsigned i = 0; i < count; i++) {
        if (i % per_block == 0) {
            unsigned seen = take_interrupts();
            say(" %u IRQ %02X", seen, get(ATA_STATUS));
        }
        read_words(words, 256);
        say(" %.11s%c", (char *)words, words[255] >> 8);
    }
    say(" %02X\n", wait_until_idle());
}

static void ask_write(void)
{
    command(ATA_WRITE_SECTORS, LBA, 300, 3);
    say("? write:");
    for (unsigned i = 0; i < 3; i++) {
        const void *from = memset(words, 'a' + i, sizeof(words));
        size_t count = sizeof(words) / sizeof(uint32_t);

        say(" %02X", wait_until_idle());
        __asm__ volatile("rep outsl" : "+S"(from), "+c"(count) : "d"(channel.first) : "memory");
        say(" %u IRQ", take_interrupts());
    }
    say(" %02X\n", wait_until_idle());
}

static void ask_dma(void)
{
    static _Alignas(4) char sectors[3][512];

    command(ATA_READ_DMA, LBA, 700, 2);
    answer_dma("DMA read", sectors, 2 * 512, BUS_MASTER_TO_MEMORY);
    ANSWER("DMA read, data", "%.11s %.11s", sectors[0], sectors[1]);
    command(ATA_WRITE_DMA, LBA, 400, 2);
    answer_dma("DMA write", sectors, 2 * 512, 0);
    ask_read("DMA write, data", ATA_READ_SECTORS, LBA, 399, 4, 1);
    command(ATA_READ_DMA_EXT, LBA, 20159, 1);
    answer_dma("DMA with room to spare", sectors, sizeof(sectors), BUS_MASTER_TO_MEMORY);
    ANSWER("DMA with room to spare, data", "%.13s %.11s", sectors[0], sectors[1]);
}

static int ask(void)
{
    find_channel();
    command(ATA_IDENTIFY_DEVICE, LBA, 0, 0);
    take_interrupts();
    wait_until_idle();
    read_words(words, 256);
    ANSWER("identify", "%04X, %u/%u/%u, %u and %u sectors, %u in a block", words[0], words[1],
           words[3], words[6], words[60], words[100], words[47] % 256);
    ANSWER("capabilities", "%04X", words[49]);

    ask_read("LBA28", ATA_READ_SECTORS, LBA, 1000, 2, 1);
    answer_registers("after a read", 0);
    ask_read("CHS", ATA_READ_SECTORS, CHS | 15, 2 << 8 | 63, 2, 1);
    ask_read("LBA48", ATA_READ_SECTORS_EXT, LBA, 20159, 1, 1);
    ask_without_data("set multiple", ATA_SET_MULTIPLE_MODE, LBA, 0, 2);
    ask_read("multiple", ATA_READ_MULTIPLE, LBA, 2000, 3, 2);
    ask_without_data("new geometry", ATA_INITIALIZE_PARAMETERS, CHS | 3, 0, 17);
    ask_read("CHS in it", ATA_READ_SECTORS, CHS | 1, 20 << 8 | 2, 1, 1);
    ask_without_data("verify", ATA_READ_VERIFY, LBA, 5, 1);
    ask_without_data("past the end", ATA_READ_SECTORS, LBA, 20160, 1);
    ask_without_data("unknown command", 0xff, LBA, 0, 0);
    ask_without_data("diagnostic", ATA_EXECUTE_DIAGNOSTIC, LBA, 77, 7);
    put(ATA_DEVICE, LBA | ATA_DEVICE_DEV);
    ANSWER("absent device", "%02X", get(ATA_STATUS));

    /* A driver may look at the status before it lets the interrupt in. */
    disable_interrupts();
    command(ATA_FLUSH_CACHE, LBA, 0, 0);
    wait_until_idle();
    enable_interrupts();
    ANSWER("a look first", "%u IRQ", take_interrupts());

    move_to_io_apic(channel.irq, channel.irq);
    ask_write();
    ask_read("through the I/O APIC", ATA_READ_SECTORS, LBA, 299, 5, 1);
    if (find_bus_master())
        ask_dma();
    write_entry(channel.irq, APIC_LVT_MASKED);
    return 0;
}

static void ask_pci_bios(void)
{
    struct real_registers found = {.eax = 0xb102, .ecx = 0x7010, .edx = 0x8086};
    struct real_registers bridge = {.eax = 0xb109};

    real_interrupt(0x1a, &found);
    found.ax = 0xb10a;
    found.di = 0x08;
    real_interrupt(0x1a, &found);
    real_interrupt(0x1a, &bridge);
    ANSWER("PCI class", "%06X", found.ecx >> 8);
    ANSWER("real PCI device", "%04X", bridge.cx);
}

static void ask_int13(void)
{
    struct real_registers regs = {.eax = 0x0201,
                                  .ecx = 301 % 63 + 1,
                                  .edx = 301 / 63 << 8 | 0x80,
                                  .ebx = (uintptr_t)words,
                                  .es = program_segment()};

    real_interrupt(0x13, &regs);
    ANSWER("int 13h sees the write", "%.4s", (char *)words);
}

void ask_ata(void)
{
    ask_pci_bios();
    pmode_run(ask);
    ask_int13();
}
