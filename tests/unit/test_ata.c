/* An ATA disk and its PCI function, after ATA/ATAPI-6 and the PIIX3's datasheet. */
#include "ata_host.h"
#include "port_abuse.h"

#define LBA 0xe0
#define CHS 0xa0

static void command(uint8_t code, uint8_t device, uint64_t address, uint16_t count)
{
    for (unsigned high = 2; high--;) {
        put(ATA_COUNT, count >> 8 * high);
        for (unsigned i = 0; i < 3; i++)
            put(ATA_LBA_LOW + i, address >> (24 * high + 8 * i));
    }
    put(ATA_DEVICE, device);
    put(ATA_COMMAND, code);
}

static void expect_sectors(uint64_t first, unsigned count, unsigned per_block)
{
    uint64_t sector[SECTOR_SIZE / sizeof(uint64_t)];

    for (unsigned i = 0; i < count; i++) {
        if (i % per_block == 0)
            expect_interrupt(DRQ);
        assert_false(channel.intrq.level);
        read_words(sector, SECTOR_SIZE / 2);
        assert_int_equal(sector[0], first + i);
        assert_int_equal(sector[63], first + i);
    }
    assert_false(channel.intrq.level);
    assert_int_equal(get(ATA_STATUS), READY);
}

static void write_words(unsigned count, uint16_t word)
{
    while (count--)
        ata_write_data(&channel, &word, sizeof(word));
}

TEST(a_reset_leaves_the_signature_and_an_absent_device_has_no_status)
{
    attach(fake_disk(1000, 4, 17));
    command(ATA_READ_SECTORS, LBA, 77, 2);
    put(ATA_DEVICE, LBA | ATA_DEVICE_DEV);
    assert_false(channel.intrq.level);
    put(ATA_COMMAND, ATA_IDENTIFY_DEVICE);
    assert_int_equal(get(ATA_STATUS), 0);
    put(ATA_CONTROL, ATA_CONTROL_SRST);
    assert_int_equal(get(ATA_STATUS), ATA_STATUS_BSY);
    put(ATA_CONTROL, 0);
    assert_false(channel.intrq.level);
    assert_int_equal(get(ATA_STATUS), READY);
    assert_int_equal(get(ATA_ERROR), 1);
    assert_int_equal(task_file(), 0x00000101);
    uint16_t word;
    read_words(&word, 1);
    assert_int_equal(word, 0xffff);

    command(ATA_EXECUTE_DIAGNOSTIC, CHS | ATA_DEVICE_DEV, 0x123456, 7);
    expect_interrupt(READY);
    assert_int_equal(task_file(), 0x00000101);
}

TEST(identify_gives_the_bioss_geometry_where_ata_can)
{
    attach(fake_disk(615 * 4 * 17 + 5, 4, 17));
    const uint16_t *words = identify(ATA_IDENTIFY_DEVICE);
    assert_memory_equal(words, ((uint16_t[]){0x40, 615, 0, 4, 0, 0, 17}), 14);
    assert_memory_equal(words + 27, "oDnwhsfi tidks  ", 16);
    assert_memory_equal(words + 54, ((uint16_t[]){615, 4, 17, 41820, 0, 0x110, 41825, 0}), 16);

    attach(fake_disk(0x123456789a, 255, 63));
    words = identify(ATA_IDENTIFY_DEVICE);
    assert_memory_equal(words + 54, ((uint16_t[]){16383, 16, 63}), 6);
    assert_memory_equal(words + 60, ((uint16_t[]){0xffff, 0x0fff}), 4);
    assert_memory_equal(words + 100, ((uint16_t[]){0x789a, 0x3456, 0x12, 0}), 8);
    assert_int_equal(words[83] & words[86] & 0x400, 0x400);
}

TEST(a_sector_has_three_names_and_the_registers_end_at_the_last_one)
{
    attach(fake_disk(1ULL << 48, 4, 17));
    command(ATA_READ_SECTORS, CHS | 3, 0x010210, 3);
    expect_sectors((0x102 * 4 + 3) * 17 + 15, 3, 1);
    assert_int_equal(task_file(), 0x01030100);
    assert_int_equal(get(ATA_DEVICE), CHS);

    command(ATA_READ_SECTORS, LBA | 0x0a, 0xffff80, 0);
    expect_sectors(0xaffff80, 256, 1);
    assert_int_equal(task_file(), 0x00007f00);
    assert_int_equal(get(ATA_DEVICE), LBA | 0x0b);

    command(ATA_READ_SECTORS_EXT, LBA | 5, 0xa1b2c3d4e500, 0x101);
    expect_sectors(0xa1b2c3d4e500, 0x101, 1);
    assert_int_equal(task_file(), 0xd4e60000);
    put(ATA_CONTROL, ATA_CONTROL_HOB);
    assert_int_equal(task_file(), 0xa1b2c300);
    put(ATA_FEATURES, 0);
    assert_int_equal(task_file(), 0xd4e60000);
}

TEST(one_string_may_span_blocks_and_outrun_the_command)
{
    static uint8_t sent[3 * SECTOR_SIZE], back[4 * SECTOR_SIZE];
    const size_t first_part = 6;

    for (size_t i = 0; i < sizeof(sent); i++)
        sent[i] = i % 251;
    attach(fake_disk(1000, 4, 17));
    command(ATA_WRITE_SECTORS, LBA, 7, 2);
    ata_write_data(&channel, sent, first_part);
    ata_write_data(&channel, sent + first_part, sizeof(sent) - first_part);
    expect_interrupt(READY);
    assert_memory_equal(fake.sectors[7], sent, 2 * SECTOR_SIZE);
    assert_false(fake.is_written[9]);

    command(ATA_READ_SECTORS, LBA, 7, 2);
    ata_read_data(&channel, back, first_part);
    ata_read_data(&channel, back + first_part, sizeof(back) - first_part);
    assert_memory_equal(back, sent, 2 * SECTOR_SIZE);
    for (size_t i = 2 * SECTOR_SIZE; i < sizeof(back); i++)
        assert_int_equal(back[i], 0xff);
}

TEST(initialize_device_parameters_changes_what_chs_means)
{
    attach(fake_disk(100000, 16, 63));
    command(ATA_INITIALIZE_PARAMETERS, CHS | 4, 0, 26);
    expect_interrupt(READY);
    command(ATA_READ_SECTORS, CHS | 1, 0x000201, 1);
    expect_sectors((2 * 5 + 1) * 26, 1, 1);
    assert_memory_equal(identify(ATA_IDENTIFY_DEVICE) + 54, ((uint16_t[]){769, 5, 26}), 6);
    command(ATA_INITIALIZE_PARAMETERS, CHS, 0, 0);
    command(ATA_READ_SECTORS, CHS, 1, 1);
    expect_error(ATA_ERROR_IDNF);
}

TEST(what_lies_outside_the_disk_is_not_found)
{
    static const uint32_t outside[][3] = {{LBA, 1000, 1}, {LBA, 999, 2},   {CHS, 0, 1},
                                          {CHS, 18, 1},   {CHS | 4, 1, 1}, {CHS, 0xf01, 1}};

    attach(fake_disk(1000, 4, 17));
    for (unsigned i = 0; i < 3 * 6; i++) {
        command(0x20 + i / 6 * 0x10, outside[i % 6][0], outside[i % 6][1], outside[i % 6][2]);
        expect_error(ATA_ERROR_IDNF);
        write_words(SECTOR_SIZE, 0);
    }
    assert_int_equal(fake.writes, 0);
    command(ATA_READ_VERIFY, LBA, 999, 1);
    expect_interrupt(READY);
}

TEST(multiple_mode_interrupts_once_a_block)
{
    attach(fake_disk(1000, 4, 17));
    command(ATA_SET_MULTIPLE_MODE, LBA, 0, 3);
    expect_error(ATA_ERROR_ABRT);
    command(ATA_SET_MULTIPLE_MODE, LBA, 0, 4);
    command(ATA_READ_MULTIPLE, LBA, 5, 135);
    expect_sectors(5, 135, 4);
    command(ATA_WRITE_MULTIPLE_EXT, LBA, 5, 5);
    write_words(4 * 256 - 1, 1);
    assert_false(channel.intrq.level);
    write_words(1, 1);
    expect_interrupt(DRQ);
    write_words(256, 1);
    expect_interrupt(READY);
    command(ATA_SET_MULTIPLE_MODE, LBA, 0, 0);
    command(ATA_READ_MULTIPLE, LBA, 5, 1);
    expect_error(ATA_ERROR_ABRT);
}

TEST(a_write_is_stored_when_its_last_interrupt_comes)
{
    attach(fake_disk(1000, 4, 17));
    command(ATA_WRITE_SECTORS, LBA, 10, 200);
    assert_false(channel.intrq.level);
    assert_int_equal(get(ATA_STATUS), DRQ);
    for (unsigned i = 0; i < 200; i++) {
        write_words(256, i * 0x101);
        expect_interrupt(i < 199 ? DRQ : READY);
    }
    write_words(256, 0);
    for (unsigned i = 0; i < FAKE_STORED_SECTORS; i++) {
        assert_int_equal(fake.is_written[i], i >= 10 && i < 210);
        assert_int_equal(fake.sectors[i][511], fake.is_written[i] ? i - 10 : 0);
    }
    assert_int_equal(fake.writes, 2);
}

TEST(a_write_that_is_broken_off_keeps_its_whole_sectors)
{
    attach(fake_disk(1000, 4, 17));
    command(ATA_WRITE_SECTORS, LBA, 10, 3);
    write_words(256 + 255, 7);
    put(ATA_COMMAND, ATA_FLUSH_CACHE);
    expect_interrupt(READY);
    assert_true(fake.is_written[10] && !fake.is_written[11]);
}

TEST(a_failing_image_fails_the_command)
{
    attach(fake_disk(1000, 4, 17));
    fake.fails_with = DISK_WRITE_FAULT;
    command(ATA_READ_SECTORS, LBA, 10, 2);
    expect_error(ATA_ERROR_UNC);
    assert_int_equal(task_file(), 0x0a02);
    command(ATA_WRITE_SECTORS, LBA, 10, 1);
    write_words(256, 0);
    expect_error(ATA_ERROR_ABRT);
}

TEST(dma_with_no_bus_master_and_unknown_commands_are_aborted_and_nien_holds_the_interrupt)
{
    static const uint8_t refused[] = {0x00, 0x08, 0x25, 0x35, 0xa0, 0xa1, 0xc8, 0xca, 0xff};
    static const uint8_t accepted[] = {0x10, 0x1f, 0x70, 0xe0, 0xe3, 0xe5, 0xe7, 0xea};

    attach(fake_disk(1000, 4, 17));
    for (size_t i = 0; i < sizeof(refused); i++) {
        put(ATA_COMMAND, refused[i]);
        expect_error(ATA_ERROR_ABRT);
    }
    for (size_t i = 0; i < sizeof(accepted); i++)
        put(ATA_COMMAND, accepted[i]), assert_int_equal(get(ATA_ALTERNATE_STATUS), READY);
    assert_int_equal(fake.interrupts, sizeof(refused) + sizeof(accepted));

    put(ATA_FEATURES, 0x03);
    command(ATA_SET_FEATURES, LBA, 0, 0x22);
    expect_error(ATA_ERROR_ABRT);
    put(ATA_CONTROL, ATA_CONTROL_NIEN);
    command(ATA_SET_FEATURES, LBA, 0, 0x0c);
    assert_false(channel.intrq.level);
    put(ATA_CONTROL, 0);
    expect_interrupt(READY);
}

TEST(random_accesses_stay_within_the_buffer_and_the_images)
{
    abuse_at_random(abuse_ata, 200);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_reset_leaves_the_signature_and_an_absent_device_has_no_status),
        cmocka_unit_test(identify_gives_the_bioss_geometry_where_ata_can),
        cmocka_unit_test(a_sector_has_three_names_and_the_registers_end_at_the_last_one),
        cmocka_unit_test(one_string_may_span_blocks_and_outrun_the_command),
        cmocka_unit_test(initialize_device_parameters_changes_what_chs_means),
        cmocka_unit_test(what_lies_outside_the_disk_is_not_found),
        cmocka_unit_test(multiple_mode_interrupts_once_a_block),
        cmocka_unit_test(a_write_is_stored_when_its_last_interrupt_comes),
        cmocka_unit_test(a_write_that_is_broken_off_keeps_its_whole_sectors),
        cmocka_unit_test(a_failing_image_fails_the_command),
        cmocka_unit_test(
            dma_with_no_bus_master_and_unknown_commands_are_aborted_and_nien_holds_the_interrupt),
        cmocka_unit_test(random_accesses_stay_within_the_buffer_and_the_images),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
