/* The tables of the ROM area, read back by the specifications' offsets. */
#include <stdlib.h>

#include "expect.h"
#include "handoff/tables/contents.h"
#include "text/checksum.h"

static uint8_t area[ROM_AREA_SIZE], ids[MAX_CPUS];

static const struct acpi_facts acpi = {
    .rsdp = "RSD PTR ",
    .rsdp_size = 20,
    .io_apics = {0xfec01000, 0xfec00000},
    .io_apic_ids = {9, 8},
    .io_apic_first_inputs = {24, 0},
    .io_apic_count = 2,
    .irq_overrides = {[0] = {true, 0, 2}, [9] = {true, 0x0f, 30}, [4] = {true, 0, 5}},
};

static struct mp_machine machine(size_t cpus, uint8_t boot_cpu)
{
    for (size_t i = 0; i < cpus; i++)
        ids[i] = i;
    return (struct mp_machine){ids, cpus, boot_cpu, .last_pci_bus = 1, .acpi = &acpi};
}

static uint32_t number(const uint8_t *at, size_t size)
{
    uint32_t value = 0;

    memcpy(&value, at, size);
    return value;
}

static const uint8_t *scan(const uint8_t *start, size_t room, const char *signature, size_t size)
{
    for (const uint8_t *at = start; at < start + room; at += 16)
        if (!memcmp(at, signature, strlen(signature)) && !checksum(at, size))
            return at;
    return NULL;
}

struct listed {
    unsigned cpus, boot_cpu, isa_bus;
    uint32_t routes[16]; /* the flags, above the I/O APIC, above the pin */
};

/* `start` is what the payload sees at `address`. */
static struct listed read_mp(const uint8_t *start, uint32_t address, size_t room)
{
    const uint8_t *pointer = scan(start, room, "_MP_", 16);
    struct listed listed = {0};

    assert_non_null(pointer);
    const uint8_t *table = start + (number(pointer + 4, 4) - address), *entry = table + 44;
    assert_non_null(scan(table, 1, "PCMP", number(table + 4, 2)));
    for (unsigned left = number(table + 34, 2), type = 0; left--; entry += type ? 8 : 20) {
        assert_in_range(entry[0], type, 4);
        type = entry[0];
        listed.cpus += type == 0;
        if (type == 0 && entry[3] & 2)
            listed.boot_cpu = entry[1];
        if (type == 1 && !memcmp(entry + 2, "ISA   ", 6))
            listed.isa_bus = entry[1];
        if (type == 3 && entry[4] == listed.isa_bus)
            listed.routes[entry[5]] = entry[2] << 16 | entry[6] << 8 | entry[7];
    }
    assert_ptr_equal(entry, table + number(table + 4, 2));
    assert_true(entry <= start + room);
    return listed;
}

TEST(isa_irqs_follow_acpis_overrides)
{
    struct mp_machine two = machine(2, 0);

    assert_true(mp_table_write(area, 0xf6000, 1024, &two));
    struct listed listed = read_mp(area, 0xf6000, 1024);
    assert_int_equal(listed.isa_bus, 2);
    assert_memory_equal(
        listed.routes,
        ((uint32_t[]){0x802, 0x801, 0, 0x803, 0x805, 0, 0x806, 0x807, 0x808, 0xf0906}), 40);
}

TEST(the_ebda_lists_the_processors_that_fit_and_always_the_first)
{
    struct mp_machine many = machine(200, 150);

    ebda_write(area, 0x9a000, &many, false);
    struct listed listed = read_mp(area, 0x9a000, 0x3c0);
    assert_int_equal(listed.cpus, 19);
    assert_int_equal(listed.boot_cpu, 150);
    assert_string_equal((char *)area + 0x3c0, "RSD PTR ");

    ebda_write(area, 0x9fc00, &many, true);
    assert_null(scan(area, 1024, "_MP_", 16));
    assert_int_equal(mp_table_write(area, 0, 200, &many), 0);
    many.cpu_count = 0;
    assert_int_equal(mp_table_write(area, 0, 1024, &many), 0);
}

static const char structures[] = "\x01\x05\0\0\0name\0\0"
                                 "\x7f\x04\0\0\0\0"
                                 "rubbish";

static bool read_smbios3(const void *table, uint32_t most_size, struct smbios *smbios)
{
    uint8_t entry[24] = "_SM3_\0\x18\x03\x02";
    uint64_t address = (uintptr_t)table;

    memcpy(entry + 12, &most_size, 4);
    memcpy(entry + 16, &address, 8);
    return smbios_read(entry, smbios);
}

TEST(smbios_is_measured_to_its_end_marker_or_its_last_whole_structure)
{
    struct smbios smbios;

    for (uint32_t size = 1; size <= sizeof(structures); size++) {
        void *exact = memcpy(malloc(size), structures, size);

        assert_int_equal(read_smbios3(exact, size, &smbios), size >= 11);
        assert_int_equal(smbios.size, size >= 17 ? 17 : 11 * (size >= 11));
        free(exact);
    }
    assert_false(smbios_read(NULL, &smbios));
    assert_false(smbios_read("not an entry point", &smbios));
}

TEST(the_area_is_written_for_c0000h_wherever_it_lies)
{
    static struct rom_fonts fonts = {.height8[127][7] = 0x42, .height8[128][0] = 0x43};
    static const uint8_t top[0x2400] = {[0x23ff] = 0x99};
    struct rom_contents contents = {&fonts, top, sizeof(top), 0x6000, true, .mp = machine(255, 0)};
    const uint8_t *segment = area + 0x30000;

    assert_true(read_smbios3(structures, sizeof(structures), &contents.smbios));
    memset(area, 0xff, sizeof(area));
    rom_write(area, &contents);
    assert_int_equal(checksum(area, area[2] * 512UL), 0);
    assert_memory_equal(area + (ROM_FONTS - ROM_AREA), &fonts, sizeof(fonts));
    assert_int_equal(number(segment + 0xfe6d, 2), 0x42);
    assert_int_equal(segment[0xffff], 0x99);
    assert_int_equal(read_mp(segment, 0xf0000, 0x10000).cpus, 255);

    const uint8_t *old = scan(segment, 0x10000, "_SM_", 31),
                  *new = scan(segment, 0x10000, "_SM3_", 24);
    assert_true(old && new &&scan(old + 16, 1, "_DMI_", 15));
    assert_int_equal(number(old + 0x08, 2), 11);
    assert_int_equal(number(old + 0x1c, 3), 0x320002);
    assert_int_equal(number(old + 0x18, 4), number(new + 0x10, 4));
    assert_memory_equal(area + (number(old + 0x18, 4) - ROM_AREA), structures,
                        number(old + 0x16, 2));

    /* Too large for the segment, they stay where they are. */
    contents.smbios.size = 0x9000;
    contents.smbios.address = 0x7000000;
    rom_write(area, &contents);
    assert_int_equal(number(old + 0x18, 4), 0x7000000);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(isa_irqs_follow_acpis_overrides),
        cmocka_unit_test(the_ebda_lists_the_processors_that_fit_and_always_the_first),
        cmocka_unit_test(smbios_is_measured_to_its_end_marker_or_its_last_whole_structure),
        cmocka_unit_test(the_area_is_written_for_c0000h_wherever_it_lies),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
