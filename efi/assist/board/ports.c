#include "assist/board/ports.h"

#include <x86/io.h>

#define MAX_DEVICES 48

static struct port_map *memory;

/* A wide access that only touches a claimed port stops the guest too. */
static const struct port_device real_bus = {.read = inb, .write = outb};
static const struct port_device *devices[MAX_DEVICES] = {&real_bus};

void ports_start(struct port_map *zeros)
{
    memory = zeros;
}

void ports_claim(const struct port_device *device)
{
    unsigned index = 0;

    while (index < MAX_DEVICES - 1 && devices[index] && devices[index] != device)
        index++;
    devices[index] = device;
    for (unsigned port = device->first; port <= device->last; port++) {
        memory->bitmap[port / 8] |= 1 << port % 8;
        memory->owners[port] = index;
    }
}

static const struct port_device *device_at(uint16_t port)
{
    return devices[memory->owners[port]];
}

bool ports_are_unclaimed(const struct port_device *device)
{
    for (unsigned port = device->first; port <= device->last; port++)
        if (device_at(port) != &real_bus)
            return false;
    return true;
}

void ports_release(const struct port_device *device)
{
    for (unsigned port = device->first; port <= device->last; port++) {
        if (device_at(port) == device) {
            memory->bitmap[port / 8] &= ~(1 << port % 8);
            memory->owners[port] = 0;
        }
    }
}

static uint32_t read_bytes(uint16_t port, unsigned size)
{
    uint32_t value = 0;

    for (unsigned byte = 0; byte < size; byte++, port++)
        value |= (uint32_t)device_at(port)->read(port) << byte * 8;
    return value;
}

static void write_bytes(uint16_t port, unsigned size, uint32_t value)
{
    for (; size; size--, port++, value >>= 8)
        device_at(port)->write(port, value);
}

inline uint32_t ports_read(uint16_t port, unsigned size)
{
    const struct port_device *device = device_at(port);

    if (size == 1)
        return device->read(port);
    return (device->read_wide ? device->read_wide : read_bytes)(port, size);
}

void ports_write(uint16_t port, unsigned size, uint32_t value)
{
    const struct port_device *device = device_at(port);

    if (size == 1)
        device->write(port, value);
    else
        (device->write_wide ? device->write_wide : write_bytes)(port, size, value);
}

typedef uint32_t __attribute__((may_alias, aligned(1))) any_dword;
typedef uint16_t __attribute__((may_alias, aligned(1))) any_word;

void ports_read_many(uint16_t port, unsigned size, void *to, size_t count)
{
    if (size > 1 && device_at(port)->read_stream) {
        device_at(port)->read_stream(port, to, size * count);
        return;
    }
    for (uint8_t *next = to; count; count--, next += size) {
        uint32_t value = ports_read(port, size);

        if (size == sizeof(any_dword))
            *(any_dword *)next = value;
        else if (size == sizeof(any_word))
            *(any_word *)next = value;
        else
            *next = value;
    }
}

void ports_write_many(uint16_t port, unsigned size, const void *from, size_t count)
{
    if (size > 1 && device_at(port)->write_stream) {
        device_at(port)->write_stream(port, from, size * count);
        return;
    }
    for (const uint8_t *next = from; count; count--, next += size)
        ports_write(port, size,
                    size == sizeof(any_dword)  ? *(const any_dword *)next
                    : size == sizeof(any_word) ? *(const any_word *)next
                                               : *next);
}
