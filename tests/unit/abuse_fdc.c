#include <string.h>

#include "assist/devices/fdc.h"
#include "fake_image.h"
#include "port_abuse.h"
#include "require.h"

/* Memory reads as the IDs of the first track's sectors, so that a format can succeed. */
static void access_memory(uint32_t address, void *bytes, uint32_t size, bool is_write)
{
    static uint8_t sink[0x10000];

    REQUIRE(size && address % sizeof(sink) + size <= sizeof(sink) && address < 1 << 24);
    if (is_write)
        memcpy(sink, bytes, size);
    for (uint32_t i = 0; !is_write && i < size; i++)
        ((uint8_t *)bytes)[i] = (uint8_t[]){0, 0, 1 + i / 4 % 8, 2}[i % 4];
}

/* One that would work, but for a byte now and then. */
static void send_command(struct fdc *fdc, struct script *script)
{
    uint8_t head = next_byte(script) % 2, opcode = next_byte(script) | FDC_COMMAND_MFM;
    uint8_t command[] = {opcode,
                         head * FDC_HDS,
                         next_byte(script) % 3,
                         head,
                         next_byte(script) % 20,
                         2,
                         next_byte(script) % 70,
                         0,
                         next_byte(script)};
    size_t spoiled = next_byte(script) % 32;

    if (spoiled < sizeof(command))
        command[spoiled] = next_byte(script);
    while (fdc_read(fdc, FDC_MSR) & FDC_MSR_DIO)
        fdc_read(fdc, FDC_FIFO);
    for (size_t i = 0; i < sizeof(command) && (!i || fdc->command_size); i++)
        fdc_write(fdc, FDC_FIFO, command[i]);
}

void abuse_fdc(const uint8_t *bytes, size_t size)
{
    static uint8_t buffer[FDC_BUFFER_SIZE];
    struct script script = {bytes, size};
    uint8_t shape = next_byte(&script);
    struct disk_image floppy =
        fake_floppy(shape & 1 ? 255 : 2, shape & 2 ? 2 : 1, shape & 4 ? FDC_LONGEST_TRACK : 9);
    struct dma dma = {.access_memory = access_memory};
    struct fdc fdc = {.buffer = buffer, .dma = &dma, .interrupt = fake_irq()};

    floppy.drive.sectors -= shape >> 7;
    fdc.drives[0].image = &floppy;
    fdc_power_on(&fdc);
    while (script.left) {
        uint8_t action = next_byte(&script), value = next_byte(&script), port = action >> 4;

        if (action % 16 == 0) {
            fdc_read(&fdc, port % 8);
            dma_read(&dma, port);
        } else if (action % 16 == 1) {
            fdc_write(&fdc, port % 8, value);
        } else if (action % 16 == 2) {
            for (unsigned i = value * port; i--;)
                port % 2 ? fdc_write(&fdc, FDC_FIFO, i) : (void)fdc_read(&fdc, FDC_FIFO);
        } else if (action % 16 == 3) {
            fdc_power_on(&fdc);
        } else if (action % 16 < 8) {
            dma_write(&dma, port, value);
            dma.channels[DMA_FLOPPY_CHANNEL].page = value;
            fdc_run(&fdc);
        } else {
            dma_write(&dma, DMA_CLEAR_MASKS, 0);
            send_command(&fdc, &script);
        }
        fake.fails_with = value == UINT8_MAX ? DISK_WRITE_FAULT : DISK_OK;

        /* The sanitizers do not see past an array that ends inside a struct. */
        REQUIRE(fdc.command_size < sizeof(fdc.command) && fdc.result_size <= sizeof(fdc.result));
        REQUIRE(fdc.phase != FDC_GIVING_RESULT || fdc.result_position < fdc.result_size);
    }
}
