/* Calls the BIOS under the virtual-8086 monitor, and prints the answers. Takes a number of keys. */
#include <pmode/pmode.h>

#define FIRST_DISK 0x80

static int key_count;

static void teletype(const char *text)
{
    for (; *text; text++)
        real_interrupt(0x10, &(struct real_registers){.ah = 0x0e, .al = *text});
}

static void read_key(void)
{
    struct real_registers call = {.ah = 0x00};

    teletype("press a key\r\n");
    real_interrupt(0x16, &call);
    printf("key %04X\n", call.ax);
}

static void read_second_sector(void)
{
    static uint32_t sector[128];
    struct real_registers call = {.ah = 0x02,
                                  .al = 1,
                                  .cl = 2,
                                  .dl = FIRST_DISK,
                                  .es = program_segment(),
                                  .bx = (uintptr_t)sector};
    bool failed = real_interrupt(0x13, &call);
    uint32_t sum = 0;

    for (size_t i = 0; i < sizeof sector / sizeof *sector; i++)
        sum += sector[i];
    printf("sector: carry %d, AX=%04X, sum %08X\n", failed, call.ax, sum);
}

static int guest(void)
{
    for (int i = 0; i < key_count; i++)
        read_key();
    read_second_sector();
    return cpu_mode() != MODE_V86;
}

static int monitor(void)
{
    struct v86_counts counts;
    int result = v86_run(guest, &counts);

    printf("block moves: %u\n", counts.block_moves);
    return result;
}

int main(int argc, char **argv)
{
    key_count = argc > 1 ? atoi(argv[1]) : 0;
    return pmode_run(monitor);
}
