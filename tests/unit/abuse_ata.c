#include <string.h>

#include "assist/devices/ata.h"
#include "assist/devices/pci_ide.h"
#include "fake_image.h"
#include "port_abuse.h"
#include "require.h"

#define PICK(script, list) (list)[next_byte(script) % sizeof(list)]

/* Mostly small, so that commands get past their checks. */
static uint8_t argument(struct script *script)
{
    uint8_t kind = next_byte(script);

    return kind < 150 ? 0 : kind < 200 ? kind % 4 : next_byte(script);
}

static void send_packet(struct ata_channel *channel, struct script *script)
{
    static const uint8_t operations[] = {0x00, 0x03, 0x12, 0x1b, 0x25, 0x28, 0x2a,
                                         0x2b, 0x42, 0x43, 0x4a, 0x5a, 0xa8, 0xbe};
    uint8_t low = PICK(script, operations);

    ata_write(channel, ATA_COMMAND, ATA_PACKET);
    for (unsigned i = 0; i < ATAPI_PACKET_SIZE / 2; i++, low = argument(script))
        ata_write_data(channel, (uint8_t[]){low, argument(script)}, sizeof(uint16_t));
}

/* Returns whether the command is one that writes. */
static bool send_command(struct ata_channel *channel, struct script *script)
{
    static const uint8_t commands[] = {0x08, 0x20, 0x24, 0x29, 0x30, 0x34, 0x39, 0x40, 0x90, 0x91,
                                       0xa1, 0xc4, 0xc5, 0xc6, 0xec, 0xef, 0x25, 0x35, 0xc8, 0xca};
    uint8_t command = next_byte(script) % 8 ? PICK(script, commands) : next_byte(script);

    for (unsigned i = 0; i < 2 * ATA_LBA_HIGH; i++)
        ata_write(channel, ATA_FEATURES + i / 2, argument(script));
    ata_write(channel, ATA_DEVICE, next_byte(script) & ~0x0e);
    ata_write(channel, ATA_COMMAND, command);
    return command >> 4 == ATA_WRITE_SECTORS >> 4 || command == ATA_WRITE_MULTIPLE ||
           (command | 1) == ATA_WRITE_DMA_ONCE;
}

/* Every address is one page, which is full of regions of many sizes. */
static void *reach(uint32_t address)
{
    static uint8_t page[4096];

    for (size_t i = 0; i < 64; i++)
        page[(address + i) % sizeof(page)] = (address + i) * 37 >> 3;
    return address % 97 == 1 ? NULL : page + address % sizeof(page);
}

void abuse_ata(const uint8_t *bytes, size_t size)
{
    static _Alignas(uint16_t) uint8_t buffer[ATA_BUFFER_SIZE];
    static uint16_t data[(UINT8_MAX + 1) << 8];
    struct script script = {bytes, size};
    uint8_t shape = next_byte(&script);
    struct disk_image disk = fake_disk(shape & 1 ? 1ULL << 40 : 300, shape & 2 ? 255 : 4, 17);
    struct disk_image cd = fake_cd(shape & 4 ? UINT32_MAX : 100);
    struct ata_channel channel = {.buffer = buffer, .intrq = fake_irq()};
    struct pci_ide function = {0};
    bool was_asked_to_write = false;

    channel.devices[shape >> 3 & 1].image = &disk;
    channel.devices[shape >> 4 & 1].image = &cd;
    channel.bus_master.reach = shape & 0x20 ? reach : NULL;
    ata_power_on(&channel);
    while (script.left) {
        uint8_t action = next_byte(&script), value = next_byte(&script);
        enum ata_register which = ATA_ERROR + action / 8 % ATA_CONTROL;
        unsigned words = value << (action >> 5) * 8 / 7;

        if (action % 8 == 0) {
            ata_read(&channel, which);
            pci_ide_write(&function, value, pci_ide_read(&function, ~value));
            if (channel.bus_master.reach)
                bus_master_write(&channel, action >> 5, value);
        } else if (action % 8 == 1) {
            ata_write(&channel, which, value);
            was_asked_to_write |= which == ATA_COMMAND;
        } else if (action % 8 == 2) {
            ata_read_data(&channel, data, words * sizeof(*data));
        } else if (action % 8 == 3) {
            ata_write_data(&channel, memset(data, value, words * sizeof(*data)),
                           words * sizeof(*data));
        } else if (action % 8 == 4) {
            send_packet(&channel, &script);
        } else {
            ata_write(&channel, ATA_CONTROL, 0);
            was_asked_to_write |= send_command(&channel, &script);
        }
        fake.fails_with = value == UINT8_MAX ? DISK_READ_ERROR : DISK_OK;

        bool has_data = channel.position < channel.read_end || channel.position < channel.write_end;
        REQUIRE((has_data || channel.dma) == !!(channel.active->status & ATA_STATUS_DRQ));
        REQUIRE(was_asked_to_write || !fake.writes);
    }
}
