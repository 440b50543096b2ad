/* The corrected ACPI tables, for firmware unlike QEMU's. */
#include <sys/mman.h>

#include "acpi/layout.h"
#include "acpi/rewrite.h"
#include "expect.h"
#include "text/checksum.h"

static struct firmware {
    uint8_t rsdp[48], xsdt[36 + 4 * 8], fadt[244], dsdt[64], madt[44 + 12 + 4 * 16], dmar[64],
        other[36];
    uint8_t copies[4096];
} * low;
static struct acpi_facts real, told;
static struct isa_devices devices;

static void put(uint8_t *at, uint64_t value, size_t size)
{
    memcpy(at, &value, size);
}

static void start(uint8_t *table, const char *signature, size_t size)
{
    memcpy(table, signature, 4);
    put(table + TABLE_LENGTH, size, 4);
}

#define START(table, signature) start(low->table, signature, sizeof(low->table))

/* It has only an XSDT, lists its processors as x2APICs, and says that it has no VGA. */
static void make_laptop(void)
{
    low = mmap(NULL, sizeof(*low), PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_32BIT,
               -1, 0);
    devices = (struct isa_devices){{{PNP_KEYBOARD, {{0x60, 1}, {0x64, 1}}, .irq = 1}}, 1};
    low->rsdp[RSDP_REVISION] = 2;
    put(low->rsdp + RSDP_XSDT, (uintptr_t)low->xsdt, 8);
    START(xsdt, "XSDT");
    memcpy(low->xsdt + TABLE_BODY, (uint8_t *[]){low->fadt, low->madt, low->dmar, low->other}, 32);
    START(fadt, "FACP");
    low->fadt[TABLE_REVISION] = 6;
    low->fadt[FADT_BOOT_FLAGS] = 0x14;
    put(low->fadt + FADT_X_DSDT, (uintptr_t)low->dsdt, 8);
    START(dsdt, "DSDT");
    START(dmar, "DMAR");
    START(other, "OEM1");
    START(madt, "APIC");
    put(low->madt + 44, 0xfec0000000000c01, 8);
    for (uint32_t i = 0; i < 4; i++)
        memcpy(low->madt + 56 + 16 * i, (uint32_t[]){0x1009, 8 * i, 1, i}, 16);
}

static void rewrite(bool hides_other_cpus)
{
    acpi_read(low->rsdp, &real);
    acpi_read(
        acpi_rewrite(&real,
                     &(struct acpi_corrections){hides_other_cpus, 16, true, true, true, &devices},
                     low->copies),
        &told);
    for (size_t i = acpi_rewritten_size(&real); i < sizeof(low->copies); i++)
        assert_int_equal(low->copies[i], 0);
}

static struct table root(size_t width)
{
    return table_at(
        field((struct table){told.rsdp, RSDP_MAX_SIZE}, width == 4 ? RSDP_RSDT : RSDP_XSDT, width));
}

static struct table listed(size_t width, unsigned index)
{
    return table_at(field(root(width), TABLE_BODY + index * width, width));
}

static void expect_sound(struct table table, const char *signature)
{
    assert_true(is_named(table, signature));
    assert_int_equal(checksum(table.bytes, table.size), 0);
}

TEST(both_roots_list_corrected_copies_and_no_iommu)
{
    make_laptop();
    rewrite(true);
    assert_int_equal(checksum(told.rsdp, RSDP_V1_SIZE) | checksum(told.rsdp, RSDP_MAX_SIZE), 0);
    for (size_t width = 4; width <= 8; width += 4) {
        expect_sound(root(width), width == 4 ? "RSDT" : "XSDT");
        assert_int_equal(root(width).size, TABLE_BODY + 4 * width);
        expect_sound(listed(width, 0), "FACP");
        assert_int_equal(field(listed(width, 0), FADT_BOOT_FLAGS, 1), 0x13);
        expect_sound(listed(width, 1), "APIC");
        assert_int_equal(field(listed(width, 1), MADT_FLAGS, 1), 1);
        assert_ptr_equal(listed(width, 2).bytes, low->other);
        expect_sound(listed(width, 3), "SSDT");
    }
    assert_int_equal(low->fadt[FADT_BOOT_FLAGS], 0x14);
}

TEST(the_boot_processor_alone_is_left_in_the_older_form)
{
    make_laptop();
    rewrite(true);
    assert_int_equal(listed(8, 1).size, 44 + 12 + 8);
    assert_memory_equal(listed(8, 1).bytes + 56, "\0\x08\2\x10\1\0\0\0", 8);
    assert_int_equal(told.io_apics[0], 0xfec00000);
    make_laptop();
    rewrite(false);
    assert_int_equal(told.cpu_count, 4);
}

TEST(devices_go_below_a_host_bridge_only_if_the_dsdt_defines_it)
{
    make_laptop();
    memcpy(low->dsdt + TABLE_BODY, "_SB_PCI0_SB_PC00", 16);
    rewrite(true);
    assert_memory_equal(listed(8, 3).bytes + TABLE_BODY + 3, "\\_SB_\x5b", 6);
    memcpy(low->dsdt + TABLE_BODY + 16, "\x5b\x82\x80\1\1PC00", 9);
    rewrite(true);
    assert_memory_equal(listed(8, 3).bytes + TABLE_BODY + 3, "\\\x2e_SB_PC00\x5b", 11);
}

TEST(the_most_devices_fit)
{
    make_laptop();
    for (devices.count = 0; devices.count < MAX_ISA_DEVICES; devices.count++)
        devices.each[devices.count] =
            (struct isa_device){PNP_FLOPPY_CONTROLLER, {{1, 1}, {2, 1}}, 6, 2};
    assert_in_range(ssdt_write(low->copies, 0, &devices), TABLE_BODY, SSDT_ROOM);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(both_roots_list_corrected_copies_and_no_iommu),
        cmocka_unit_test(the_boot_processor_alone_is_left_in_the_older_form),
        cmocka_unit_test(devices_go_below_a_host_bridge_only_if_the_dsdt_defines_it),
        cmocka_unit_test(the_most_devices_fit),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
