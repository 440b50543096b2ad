/* Reading the ACPI tables. */
#include "acpi/tables.h"
#include "expect.h"

static uint8_t rsdp[36], xsdt[36 + 4 * 8], fadt[148], dsdt[64], madt[44 + 8 + 12 + 6 * 16],
    ivrs[48 + 4 * 24], spcr[80];
static struct acpi_facts facts;

static void put(uint8_t *at, uint64_t value, size_t size)
{
    memcpy(at, &value, size);
}

static void start(uint8_t *table, const char *signature, size_t size)
{
    memset(table, 0, size);
    memcpy(table, signature, 4);
    put(table + 4, size, 4);
}

static int reset(__attribute__((unused)) void **state)
{
    const uint8_t *listed[] = {fadt, madt, ivrs, spcr};

    rsdp[15] = 2;
    put(rsdp + 24, (uintptr_t)xsdt, 8);
    start(xsdt, "XSDT", sizeof(xsdt));
    memcpy(xsdt + 36, listed, sizeof(listed));
    start(fadt, "FACP", sizeof(fadt));
    put(fadt + 64, 0x1804, 4);
    put(fadt + 140, (uintptr_t)dsdt, 8);
    start(dsdt, "DSDT", sizeof(dsdt));
    start(madt, "APIC", sizeof(madt));
    put(madt + 44, 0x0800, 2);
    put(madt + 52, 0x0c01, 2);
    put(madt + 56, 0xfec00000, 4);
    start(ivrs, "IVRS", sizeof(ivrs));
    put(ivrs + 48, 0x0018b010, 4);
    put(ivrs + 56, 0xfeb80000, 8);
    start(spcr, "SPCR", sizeof(spcr));
    spcr[40] = 1;
    put(spcr + 44, 0x2f8, 8);
    return 0;
}

TEST(units_and_the_console_are_found)
{
    acpi_read(rsdp, &facts);
    assert_int_equal(facts.rsdp_size, 36);
    assert_int_equal(facts.io_apic_count, 1);
    assert_int_equal(facts.io_apics[0], 0xfec00000);
    assert_int_equal(facts.amd_iommu_count, 1);
    assert_int_equal(facts.amd_iommus[0], 0xfeb80000);
    assert_int_equal(facts.console_port, 0x2f8);
    assert_int_equal(facts.sleep_port, 0);
}

TEST(x2apic_entries_count_once_each_if_they_are_enabled)
{
    static const uint32_t entries[][2] = {{7, 1},   {2, 1},          {3, 0},
                                          {300, 1}, {UINT32_MAX, 1}, {0, 1}};

    madt[44 + 3] = 7;
    madt[44 + 4] = 1;
    for (size_t i = 0; i < 6; i++) {
        put(madt + 64 + 16 * i, 0x1009, 2);
        memcpy(madt + 64 + 16 * i + 4, entries[i], sizeof(*entries));
    }
    acpi_read(rsdp, &facts);
    assert_int_equal(facts.cpu_count, 3);
    assert_memory_equal(facts.cpus, "\7\2\0", 3);
    assert_int_equal(facts.high_cpu_count, 1);
}

TEST(every_type_of_ivhd_names_a_unit_and_an_ivmd_does_not)
{
    static const uint8_t types[] = {0x11, 0x40, 0x21};

    for (size_t i = 0; i < sizeof(types); i++) {
        put(ivrs + 72 + 24 * i, 0x0018b000 | types[i], 4);
        put(ivrs + 80 + 24 * i, 0xfd000000 + 0x100000 * i, 8);
    }
    acpi_read(rsdp, &facts);
    assert_int_equal(facts.amd_iommu_count, 3);
    assert_int_equal(facts.amd_iommus[2], 0xfd100000);
    put(ivrs + 80, 0xfeb80000, 8);
    acpi_read(rsdp, &facts);
    assert_int_equal(facts.amd_iommu_count, 2);
}

TEST(the_soft_off_value_comes_from_the_dsdt)
{
    static const char package[] = "\x08_S5_\x12\x07\x04\x0a\x07";

    memcpy(dsdt + 40, package, sizeof(package));
    acpi_read(rsdp, &facts);
    assert_int_equal(facts.sleep_port, 0x1804);
    assert_int_equal(facts.sleep_value, 0x3c00);
}

TEST(malformed_entries_end_the_walk)
{
    madt[45] = 0;
    put(ivrs + 4, 60, 4);
    spcr[40] = 0;
    acpi_read(rsdp, &facts);
    assert_int_equal(facts.io_apic_count + facts.amd_iommu_count + facts.console_port, 0);
    acpi_read(NULL, &facts);
    assert_int_equal(facts.rsdp_size, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(units_and_the_console_are_found, reset),
        cmocka_unit_test_setup(x2apic_entries_count_once_each_if_they_are_enabled, reset),
        cmocka_unit_test_setup(every_type_of_ivhd_names_a_unit_and_an_ivmd_does_not, reset),
        cmocka_unit_test_setup(the_soft_off_value_comes_from_the_dsdt, reset),
        cmocka_unit_test_setup(malformed_entries_end_the_walk, reset),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
