/* Walks the memory map, then halts in real mode for the test to look at. Ends at a key. */
#include <hw/pit.h>
#include <pmode/pmode.h>

#define SMAP             0x534d4150
#define READ_BACK_STATUS 0xe2
#define STATUS_SETUP     0x3f

static void print_memory_map(void)
{
    struct real_registers regs = {.es = program_segment()};
    uint32_t entry[5];

    do {
        regs.eax = 0xe820;
        regs.edx = SMAP;
        regs.ecx = sizeof(entry);
        regs.edi = (uintptr_t)entry;
        if (real_interrupt(0x15, &regs))
            break;
        printf("e820 %X%08X %X%08X %u\n", entry[1], entry[0], entry[3], entry[2], entry[4]);
    } while (regs.ebx);
}

int main(void)
{
    outb(PIT_COMMAND, READ_BACK_STATUS);
    printf("PIT status %02X\n", inb(PIT_CHANNEL0) & STATUS_SETUP);
    print_memory_map();
    printf("ready\n");
    real_interrupt(0x16, &(struct real_registers){.ah = 0});
    return 0;
}
