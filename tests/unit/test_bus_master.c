/* ATA by DMA, and the PCI function. */
#include <hw/pci.h>

#include "assist/devices/pci_ide.h"
#include "ata_host.h"

#define TABLE 0x100
#define DATA  0x10000
#define READ  (BUS_MASTER_START | BUS_MASTER_TO_MEMORY)
#define WRITE BUS_MASTER_START

static uint8_t memory[0x40000];

static void *reach(uint32_t address)
{
    return address < sizeof(memory) ? memory + address : NULL;
}

static void begin(const struct dma_region *regions, size_t count)
{
    attach(fake_disk(1000, 16, 63));
    channel.bus_master.reach = reach;
    ata_power_on(&channel);
    memset(memory, 0xee, sizeof(memory));
    memcpy(memory + TABLE, regions, count * sizeof(*regions));
    bus_master_write(&channel, BUS_MASTER_TABLE + 1, TABLE >> 8);
    bus_master_write(&channel, BUS_MASTER_STATUS, 0);
}

static void command(uint8_t code, uint8_t sector, uint8_t count)
{
    put(ATA_DEVICE, ATA_DEVICE_LBA);
    put(ATA_COUNT, count);
    put(ATA_LBA_LOW, sector);
    put(ATA_COMMAND, code);
}

static uint8_t start(uint8_t how)
{
    bus_master_write(&channel, BUS_MASTER_COMMAND, how);
    return bus_master_read(&channel, BUS_MASTER_STATUS);
}

TEST(the_largest_read_goes_to_regions_of_any_size_whichever_is_started_first)
{
    for (unsigned backing = BACKING_RAM; backing <= BACKING_FIRMWARE; backing++) {
        begin((struct dma_region[]){{DATA, 10, 0},
                                    {DATA + 10, 0xfff6, 0},
                                    {DATA + 0x20000, 0, DMA_REGION_IS_LAST}},
              3);
        image.drive.backing = backing;
        assert_int_equal(start(READ), BUS_MASTER_ACTIVE);
        command(ATA_READ_DMA, 0, 0);
        assert_int_equal(bus_master_read(&channel, BUS_MASTER_STATUS), BUS_MASTER_INTERRUPT);
        expect_interrupt(READY);
        for (unsigned sector = 0; sector < 256; sector++)
            assert_int_equal(memory[DATA + sector * 512 + sector / 128 * 0x10000 + 504], sector);
        assert_int_equal(memory[DATA + 0x10000], 0xee);
    }
}

TEST(a_write_is_gathered_and_ends_with_one_interrupt)
{
    begin((struct dma_region[]){{DATA, 0, 0}, {DATA, 1024, DMA_REGION_IS_LAST}}, 2);
    memory[DATA + 512] = 7;
    command(ATA_WRITE_DMA, 5, 130);
    assert_int_equal(fake.writes + fake.interrupts, 0);
    assert_int_equal(start(WRITE), BUS_MASTER_INTERRUPT);
    expect_interrupt(READY);
    assert_int_equal(fake.writes, 2);
    assert_int_equal(fake.interrupts, 1);
    assert_true(fake.sectors[6][0] == 7 && fake.sectors[134][0] == 7);
    assert_false(fake.is_written[4] || fake.is_written[135]);
}

TEST(a_table_that_is_too_short_ends_with_no_interrupt_and_no_write)
{
    begin(&(struct dma_region){DATA, 700, DMA_REGION_IS_LAST}, 1);
    command(ATA_WRITE_DMA, 5, 2);
    assert_int_equal(start(WRITE), 0);
    put(ATA_CONTROL, ATA_CONTROL_SRST);
    assert_int_equal(fake.writes + fake.interrupts, 0);
}

TEST(absent_memory_and_the_wrong_direction_write_nothing)
{
    for (unsigned is_absent = 0; is_absent < 2; is_absent++) {
        begin(
            &(struct dma_region){is_absent ? sizeof(memory) - 512 : DATA, 1024, DMA_REGION_IS_LAST},
            1);
        command(ATA_WRITE_DMA, 5, 2);
        assert_int_equal(start(is_absent ? WRITE : READ), BUS_MASTER_ERROR | BUS_MASTER_INTERRUPT);
        expect_error(ATA_ERROR_ABRT);
        assert_int_equal(fake.writes, 0);
    }
}

TEST(a_failure_of_the_image_is_the_drive_s_error)
{
    for (unsigned is_write = 0; is_write < 2; is_write++) {
        begin(&(struct dma_region){DATA, 512, DMA_REGION_IS_LAST}, 1);
        fake.fails_with = DISK_NOT_READY;
        command(is_write ? ATA_WRITE_DMA : ATA_READ_DMA, 5, 1);
        start(is_write ? WRITE : READ);
        expect_error(is_write ? ATA_ERROR_ABRT : ATA_ERROR_UNC);
    }
}

TEST(identify_shows_the_mode_that_was_set)
{
    begin(&(struct dma_region){0}, 1);
    assert_int_equal(identify(ATA_IDENTIFY_DEVICE)[88], 0x0407);
    put(ATA_FEATURES, 0x03);
    command(ATA_SET_FEATURES, 0, 0x43);
    expect_error(ATA_ERROR_ABRT);
    command(ATA_SET_FEATURES, 0, 0x21);
    expect_interrupt(READY);
    assert_int_equal(identify(ATA_IDENTIFY_DEVICE)[63], 0x0207);
    assert_int_equal(identify(ATA_IDENTIFY_DEVICE)[88], 0x0007);
}

TEST(a_drive_that_has_gone_is_absent_after_a_reset)
{
    begin(&(struct dma_region){0}, 1);
    fake.is_gone = true;
    put(ATA_COMMAND, ATA_IDENTIFY_DEVICE);
    expect_error(ATA_ERROR_ABRT);
    put(ATA_CONTROL, ATA_CONTROL_SRST);
    put(ATA_CONTROL, 0);
    assert_int_equal(get(ATA_STATUS), 0);
}

TEST(the_bar_tells_its_size_and_follows_the_command_register)
{
    struct pci_ide function;

    pci_ide_reset(&function, 0xfc00);
    assert_int_equal(pci_ide_bus_master_port(&function), 0xfc00);
    for (unsigned offset = 0; offset < 0x40; offset++)
        pci_ide_write(&function, offset, 0xff);
    assert_memory_equal(function.registers, "\x86\x80\x10\x70\5\0\x80\2\0\x80\1\1", 12);
    assert_memory_equal(function.registers + PCI_REGISTER_BAR(3), "\0\0\0\0\xf1\xff\0\0", 8);
    pci_ide_write(&function, 0x41, 0);
    assert_int_equal(pci_ide_read(&function, 0x41), 0x80); /* the channel stays on */
    pci_ide_write(&function, PCI_REGISTER_COMMAND, 0);
    assert_false(pci_ide_bus_master_port(&function) || pci_ide_may_master(&function));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_largest_read_goes_to_regions_of_any_size_whichever_is_started_first),
        cmocka_unit_test(a_write_is_gathered_and_ends_with_one_interrupt),
        cmocka_unit_test(a_table_that_is_too_short_ends_with_no_interrupt_and_no_write),
        cmocka_unit_test(absent_memory_and_the_wrong_direction_write_nothing),
        cmocka_unit_test(a_failure_of_the_image_is_the_drive_s_error),
        cmocka_unit_test(identify_shows_the_mode_that_was_set),
        cmocka_unit_test(a_drive_that_has_gone_is_absent_after_a_reset),
        cmocka_unit_test(the_bar_tells_its_size_and_follows_the_command_register),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
