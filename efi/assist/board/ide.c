/* Disks and CDs, on those of the four legacy ATA channels that the machine does not have. */
#include "assist/board/ide_function.h"
#include "assist/board/images.h"
#include "assist/board/ports.h"
#include "assist/devices/ata.h"
#include "resident/notices.h"

#define CHANNELS  4
#define POSITIONS (CHANNELS * ATA_DEVICES)
#define USUAL_TWO 0x03 /* the channels that a PCI function stands for */
#define SECONDARY 1

/* The ports below differ in just these bits. */
#define PORT_IS_CONTROL 0x200
#define PORT_IS_EVEN    0x080 /* the first or the third channel's */
#define PORT_IS_UNUSUAL 0x008 /* the third or the fourth */
#define PORT_REGISTER   0x007

static const struct wiring {
    uint16_t first, control;
    uint8_t irq;
} wirings[CHANNELS] = {
    {ATA_PRIMARY, ATA_PRIMARY_CONTROL, ATA_PRIMARY_IRQ},
    {ATA_SECONDARY, ATA_SECONDARY_CONTROL, ATA_SECONDARY_IRQ},
    {0x1e8, 0x3ee, 11},
    {0x168, 0x36e, 10},
};

static struct ata_channel channels[CHANNELS];
static unsigned free_channels, used_channels; /* a bit for each */
static bool has_function;

static struct ata_channel *channel_at(uint16_t port)
{
    return &channels[(port & PORT_IS_UNUSUAL ? 2 : 0) + !(port & PORT_IS_EVEN)];
}

static enum ata_register register_at(uint16_t port)
{
    return port & PORT_IS_CONTROL ? ATA_CONTROL : port & PORT_REGISTER;
}

static void read_stream(uint16_t port, void *to, size_t size)
{
    ata_read_data(channel_at(port), to, size);
}

static void write_stream(uint16_t port, const void *from, size_t size)
{
    ata_write_data(channel_at(port), from, size);
}

static uint32_t read_data(uint16_t port, unsigned size)
{
    uint32_t value = 0;

    read_stream(port, &value, size);
    return value;
}

static void write_data(uint16_t port, unsigned size, uint32_t value)
{
    write_stream(port, &value, size);
}

/* Even a byte's access to the data port moves a word. */
static uint8_t read_byte(uint16_t port)
{
    enum ata_register which = register_at(port);

    return which == ATA_DATA ? read_data(port, sizeof(uint16_t))
                             : ata_read(channel_at(port), which);
}

static void write_byte(uint16_t port, uint8_t value)
{
    if (register_at(port) == ATA_DATA)
        write_data(port, sizeof(uint16_t), value);
    else
        ata_write(channel_at(port), register_at(port), value);
}

/* A real channel with no drive may float, so PCI is asked too. 3EEh may be COM3's. */
static void find_free_channels(void)
{
    free_channels = ~ide_channels_on_pci();
    for (unsigned i = 0; i < CHANNELS; i++)
        if (inb(wirings[i].first + ATA_COUNT) != PORT_FLOATING ||
            inb(wirings[i].control) != PORT_FLOATING)
            free_channels &= ~(1 << i);
    has_function = (free_channels & USUAL_TWO) == USUAL_TWO && ide_function_find_room();
}

/* Among the usual two channels, it starts with the one that is named. */
static void attach(const struct disk_image *image, unsigned first_channel)
{
    for (unsigned position = 0; position < POSITIONS; position++) {
        unsigned number = position / ATA_DEVICES;

        if (USUAL_TWO >> number & 1)
            number ^= first_channel;

        struct ata_device *device = &channels[number].devices[position % ATA_DEVICES];
        if (free_channels >> number & 1 && !device->image) {
            device->image = image;
            used_channels |= 1 << number;
            (USUAL_TWO >> number & 1 ? detail : announce)(
                "assist: drive %02Xh is ATA device %u at %Xh, IRQ %u", image->drive.number,
                position % ATA_DEVICES, wirings[number].first, wirings[number].irq);
            return;
        }
    }
    image_announce_absence(image, "no ATA channel is free");
}

static bool is_needed(const struct plan *plan)
{
    const struct disk_image *disk = image_after(plan, DRIVE_DISK, NULL);
    const struct disk_image *cd = image_after(plan, DRIVE_CDROM, NULL);

    if (disk || cd)
        find_free_channels();
    /* The first CD may be the one that booted, so no number of disks takes its place. */
    if (cd)
        attach(cd, SECONDARY);
    for (; disk; disk = image_after(plan, DRIVE_DISK, disk))
        attach(disk, 0);
    while (cd && (cd = image_after(plan, DRIVE_CDROM, cd)))
        attach(cd, SECONDARY);
    return used_channels;
}

static void start_channel(unsigned number)
{
    static struct port_device devices[CHANNELS][3];
    const struct wiring *wiring = &wirings[number];
    struct port_device *ports = devices[number];

    ports[0] = (struct port_device){wiring->first, wiring->first, read_byte,   write_byte,
                                    read_data,     write_data,    read_stream, write_stream};
    ports[1] = (struct port_device){wiring->first + ATA_ERROR, wiring->first + ATA_STATUS,
                                    .read = read_byte, .write = write_byte};
    ports[2] = (struct port_device){wiring->control, wiring->control, .read = read_byte,
                                    .write = write_byte};
    for (unsigned i = 0; i < 3; i++)
        ports_claim(&ports[i]);
    controller_irq_start(wiring->irq);
    channels[number].intrq = (struct irq_output){.set = controller_irq_set, .irq = wiring->irq};
    ata_power_on(&channels[number]);
}

static void start(__attribute__((unused)) struct handoff *handoff, void *memory)
{
    if (has_function)
        ide_function_start(channels);
    for (unsigned i = 0; i < CHANNELS; i++) {
        channels[i].buffer = (uint8_t *)memory + i * ATA_BUFFER_SIZE;
        if (used_channels >> i & 1)
            start_channel(i);
    }
}

static void describe(struct description *description,
                     __attribute__((unused)) const struct machine *real)
{
    unsigned on_isa = used_channels & ~(has_function ? USUAL_TWO : 0);

    for (unsigned i = 0; i < CHANNELS; i++)
        if (on_isa >> i & 1)
            description_add(description, (struct isa_device){PNP_IDE_CHANNEL,
                                                             {{wirings[i].first, ATA_STATUS + 1},
                                                              {wirings[i].control, 1}},
                                                             .irq = wirings[i].irq});
}

const struct part ide_part = {is_needed, CHANNELS *ATA_BUFFER_SIZE, start, describe};
