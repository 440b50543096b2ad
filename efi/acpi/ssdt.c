/* The ACPI specification, "ACPI Machine Language" and "Resource Data Types". */
#include "acpi/ssdt.h"

#include "acpi/layout.h"
#include "numbers.h"

enum aml {
    AML_NAME = 0x08,
    AML_BYTE = 0x0a,
    AML_DWORD = 0x0c,
    AML_SCOPE = 0x10,
    AML_BUFFER = 0x11,
    AML_DUAL_NAME = 0x2e,
    AML_EXTENDED = 0x5b,
    AML_ROOT = 0x5c,
    AML_DEVICE = 0x82, /* after AML_EXTENDED */
};

/* Each tag holds the size of what follows it. */
enum resource {
    RESOURCE_IRQ = 0x22, /* edge-triggered and active high */
    RESOURCE_DMA = 0x2a,
    RESOURCE_PORTS = 0x47,
    RESOURCE_END = 0x79,
};

#define NAME_SIZE         4
#define LENGTH_SIZE       2 /* of every package's length that is written here */
#define LENGTH_MORE_SHIFT 6
#define LENGTH_LOW_BITS   4
#define DECODES_16_BITS   1
#define EISA_PNP          0x41, 0xd0 /* the three letters, at five bits each */
#define EISA_ID(id)       AML_DWORD, EISA_PNP, (id) >> BYTE_BITS, (uint8_t)(id)
#define WORD(value)       (uint8_t)(value), (value) >> BYTE_BITS

#define EMIT(next, ...) emit(next, (const uint8_t[]){__VA_ARGS__}, sizeof((uint8_t[]){__VA_ARGS__}))

static uint8_t *emit(uint8_t *next, const void *bytes, size_t size)
{
    return (uint8_t *)memcpy(next, bytes, size) + size;
}

static uint8_t *emit_name(uint8_t *next, const char *name)
{
    return emit(EMIT(next, AML_NAME), name, NAME_SIZE);
}

/* A package's length comes first, and counts itself. */
static uint8_t *close_package(uint8_t *length, uint8_t *end)
{
    size_t size = end - length;

    EMIT(length, (LENGTH_SIZE - 1) << LENGTH_MORE_SHIFT | size % (1 << LENGTH_LOW_BITS),
         size >> LENGTH_LOW_BITS);
    return end;
}

static uint8_t *emit_resources(uint8_t *next, const struct isa_device *device)
{
    uint8_t *length = EMIT(next, AML_BUFFER), *start = EMIT(length + LENGTH_SIZE, AML_BYTE, 0);

    next = start;
    for (size_t i = 0; i < COUNT_OF(device->ports) && device->ports[i].count; i++)
        next = EMIT(next, RESOURCE_PORTS, DECODES_16_BITS, WORD(device->ports[i].first),
                    WORD(device->ports[i].first), 1, device->ports[i].count);
    next = EMIT(next, RESOURCE_IRQ, WORD(1 << device->irq));
    if (device->dma_channel)
        next = EMIT(next, RESOURCE_DMA, 1 << device->dma_channel, 0);
    next = EMIT(next, RESOURCE_END, 0);
    start[-1] = next - start;
    return close_package(length, next);
}

static uint8_t *emit_device(uint8_t *next, const struct isa_device *device, unsigned number)
{
    uint8_t *length = EMIT(next, AML_EXTENDED, AML_DEVICE);

    next = EMIT(length + LENGTH_SIZE, 'D', 'S', 'H', '0' + number);
    next = EMIT(emit_name(next, "_HID"), EISA_ID(device->id));
    next = EMIT(emit_name(next, "_UID"), AML_BYTE, UINT8_MAX - number); /* unlike the firmware's */
    return close_package(length, emit_resources(emit_name(next, "_CRS"), device));
}

static bool is_at(struct table table, size_t at, const void *bytes, size_t size)
{
    return at + size <= table.size && table.bytes[at] == *(const uint8_t *)bytes &&
           !memcmp(table.bytes + at, bytes, size);
}

static bool holds(struct table table, const void *bytes, size_t size)
{
    for (size_t at = TABLE_BODY; at < table.size; at++)
        if (is_at(table, at, bytes, size))
            return true;
    return false;
}

bool dsdt_mentions(uint64_t dsdt, enum pnp_id id)
{
    const uint8_t bytes[] = {EISA_ID(id)};

    return holds(table_at(dsdt), bytes, sizeof(bytes));
}

static bool defines_device(struct table dsdt, const char *name)
{
    static const uint8_t opcode[] = {AML_EXTENDED, AML_DEVICE};

    for (size_t at = TABLE_BODY; at < dsdt.size; at++) {
        size_t length = at + sizeof(opcode);

        if (is_at(dsdt, at, opcode, sizeof(opcode)) &&
            is_at(dsdt, length + 1 + (field(dsdt, length, 1) >> LENGTH_MORE_SHIFT), name,
                  NAME_SIZE))
            return true;
    }
    return false;
}

/* The low ports belong to the host bridge, so a system wants their users below it. */
static uint8_t *emit_scope_name(uint8_t *next, struct table dsdt)
{
    static const char bridges[][2 * NAME_SIZE + 1] = {"_SB_PC00", "_SB_PCI0"};

    next = EMIT(next, AML_ROOT);
    for (size_t i = 0; i < COUNT_OF(bridges); i++)
        if (holds(dsdt, bridges[i], 2 * NAME_SIZE) && defines_device(dsdt, bridges[i] + NAME_SIZE))
            return emit(EMIT(next, AML_DUAL_NAME), bridges[i], 2 * NAME_SIZE);
    return emit(next, "_SB_", NAME_SIZE);
}

size_t ssdt_write(uint8_t *to, uint64_t dsdt, const struct isa_devices *devices)
{
    static const struct __attribute__((packed)) {
        char signature[4];
        uint32_t length;
        uint8_t revision, checksum;
        char maker[6], name[8];
        uint32_t version;
        char compiler[4];
        uint32_t compiler_version;
    } header = {"SSDT", 0, 1, 0, "DSHIFT", "STANDINS", 1, "DSHF", 1};
    uint8_t *length = EMIT(emit(to, &header, sizeof(header)), AML_SCOPE);
    uint8_t *next = emit_scope_name(length + LENGTH_SIZE, table_at(dsdt));

    for (unsigned i = 0; i < devices->count; i++)
        next = emit_device(next, &devices->each[i], i);
    return close_package(length, next) - to;
}
