/* Writes to the boot drive for ever, and says so after each write that the BIOS acknowledged. */
#include <pmode/pmode.h>

#define FIRST_SECTOR 200
#define PLACES       2000
#define STRIDE       37

static uint32_t sectors[3][512 / sizeof(uint32_t)];

int main(void)
{
    for (uint32_t count = 1;; count++) {
        struct {
            uint16_t size, count, offset, segment;
            uint64_t sector;
        } packet = {sizeof(packet), 3, (uintptr_t)sectors, program_segment(),
                    FIRST_SECTOR + count * STRIDE % PLACES * 3};

        for (size_t i = 0; i < sizeof(sectors) / sizeof(count); i++)
            ((uint32_t *)sectors)[i] = count;
        if (real_interrupt(0x13, &(struct real_registers){.ax = 0x4300,
                                                          .dx = 0x80,
                                                          .ds = program_segment(),
                                                          .si = (uintptr_t)&packet}))
            return 1;
        printf("wrote %u at %u\n", count, (unsigned)packet.sector);
    }
}
