/* An ATAPI CD-ROM drive, after SFF-8020i and MMC. */
#include "ata_host.h"

#define SECTORS 5000

static uint8_t data[70 * CD_SECTOR_SIZE];
static unsigned blocks;
static uint16_t limit;

/* Returns the number of bytes that came. The status is left to be read. */
static size_t send(const uint8_t *packet)
{
    size_t size = 0;

    put(ATA_LBA_MID, limit);
    put(ATA_LBA_HIGH, limit >> 8);
    put(ATA_COMMAND, ATA_PACKET);
    assert_false(channel.intrq.level);
    assert_int_equal(get(ATA_STATUS), DRQ);
    assert_int_equal(get(ATA_COUNT), 1);
    ata_write_data(&channel, packet, ATAPI_PACKET_SIZE);
    for (blocks = 0; get(ATA_COUNT) == 2; blocks++) {
        unsigned count = task_file() >> 16;

        expect_interrupt(DRQ);
        assert_in_range(count, 1, limit);
        read_words(data + size, (count + 1) / 2);
        size += count;
    }
    assert_int_equal(get(ATA_COUNT), 3);
    return size;
}

#define SEND(...) send((uint8_t[ATAPI_PACKET_SIZE]){__VA_ARGS__})

static void expect_reply(size_t size, const uint8_t *expected, size_t expected_size)
{
    expect_interrupt(READY);
    assert_int_equal(size, expected_size);
    assert_memory_equal(data, expected, size);
}

#define EXPECT_REPLY(size, ...) \
    expect_reply(size, (uint8_t[]){__VA_ARGS__}, sizeof((uint8_t[]){__VA_ARGS__}))

static void expect_sense(size_t size, uint8_t key, uint8_t code)
{
    assert_int_equal(size, 0);
    expect_error(key << 4);
    EXPECT_REPLY(SEND(0x03, 0, 0, 0, 13), 0x70, 0, key, 0, 0, 0, 0, 10, 0, 0, 0, 0, code);
    EXPECT_REPLY(SEND(0x03, 0, 0, 0, 3), 0x70, 0, 0);
}

static void begin(void)
{
    attach(fake_cd(SECTORS));
    limit = 0xfffe;
}

TEST(it_shows_its_signature_to_a_driver_of_disks)
{
    begin();
    assert_int_equal(get(ATA_STATUS), 0);
    assert_int_equal(task_file(), 0xeb140101);
    put(ATA_LBA_MID, 0);
    put(ATA_COMMAND, ATA_IDENTIFY_DEVICE);
    expect_error(ATA_ERROR_ABRT);
    assert_int_equal(task_file(), 0xeb140101);
    put(ATA_COMMAND, ATA_WRITE_SECTORS);
    expect_error(ATA_ERROR_ABRT);
    assert_int_equal(identify(ATA_IDENTIFY_PACKET_DEVICE)[0], 0x85c0);

    put(ATA_COMMAND, ATA_PACKET);
    put(ATA_COMMAND, ATA_DEVICE_RESET);
    assert_false(channel.intrq.level);
    assert_int_equal(get(ATA_STATUS), 0);
    assert_int_equal(task_file(), 0xeb140101);

    put(ATA_FEATURES, 1);
    put(ATA_COMMAND, ATA_PACKET);
    expect_error(ATA_ERROR_ABRT);
}

TEST(replies_are_cut_to_the_room_that_the_packet_names)
{
    begin();
    EXPECT_REPLY(SEND(0x12, 0, 0, 0, 5), 0x05, 0x80, 0, 0x21, 31);
    assert_int_equal(SEND(0x12, 0, 0, 0, 255), 36);
    assert_int_equal(SEND(0x12), 0);
    EXPECT_REPLY(SEND(0x25), 0, 0, 0x13, 0x87, 0, 0, 8, 0);
    EXPECT_REPLY(SEND(0x4a, 1, 0, 0, 0x10, 0, 0, 0, 8), 0, 6, 4, 0x10, 0, 2, 0, 0);
    EXPECT_REPLY(SEND(0x5a, 0, 0x2a, 0, 0, 0, 0, 0, 10), 0, 26, 1, 0, 0, 0, 0, 0, 0x2a, 18);
    assert_int_equal(SEND(0x5a, 0, 0x3f, 0, 0, 0, 0, 1, 0), 36);
}

TEST(the_table_of_contents_has_one_data_track)
{
    begin();
    EXPECT_REPLY(SEND(0x43, 0, 0, 0, 0, 0, 0, 1, 0), 0, 18, 1, 1, 0, 0x14, 1, 0, 0, 0, 0, 0, 0,
                 0x14, 0xaa, 0, 0, 0, 0x13, 0x88);
    EXPECT_REPLY(SEND(0x43, 2, 0, 0, 0, 0, 0xaa, 1, 0), 0, 10, 1, 1, 0, 0x14, 0xaa, 0, 0, 1, 8, 50);
    EXPECT_REPLY(SEND(0x43, 2, 0, 0, 0, 0, 0, 1, 0, 0x40), 0, 10, 1, 1, 0, 0x14, 1, 0, 0, 0, 2, 0);
    expect_sense(SEND(0x43, 0, 0, 0, 0, 0, 2, 1, 0), 5, 0x24);
}

TEST(each_read_command_gives_the_sectors_at_any_byte_count_limit)
{
    static const uint16_t limits[] = {2, 511, 2048, 5000, 0xffff};
    static const uint8_t packets[][ATAPI_PACKET_SIZE] = {
        {0x28, 0, 0, 0, 0x13, 0x42, 0, 0, 70},
        {0xa8, 0, 0, 0, 0x13, 0x42, 0, 0, 0, 70},
        {0xbe, 0, 0, 0, 0x13, 0x42, 0, 0, 70, 0x10},
    };

    begin();
    for (unsigned i = 0; i < 3 * 5; i++) {
        limit = limits[i / 3];
        memset(data, 0, sizeof(data));
        assert_int_equal(send(packets[i % 3]), sizeof(data));
        expect_interrupt(READY);
        for (uint64_t at = 0; at < sizeof(data); at += sizeof(at))
            assert_memory_equal(data + at, &(uint64_t){SECTORS - 70 + at / CD_SECTOR_SIZE}, 8);
        assert_true(limit != CD_SECTOR_SIZE || blocks == 70);
    }
}

TEST(a_failure_leaves_its_sense_for_one_request)
{
    begin();
    expect_sense(SEND(0x28, 0, 0, 0, 0x13, 0x87, 0, 0, 2), 5, 0x21);
    expect_sense(SEND(0xa8, 0, 0xff, 0xff, 0xff, 0xff, 0, 0, 0, 2), 5, 0x21);
    expect_sense(SEND(0x2a, 0, 0, 0, 0, 0, 0, 0, 1), 5, 0x20);
    expect_sense(SEND(0xbe, 0, 0, 0, 0, 0, 0, 0, 1, 0xf8), 5, 0x24);
    expect_sense(SEND(0x5a, 0, 0xc1, 0, 0, 0, 0, 1, 0), 5, 0x39);
    expect_sense(SEND(0x1b, 0, 0, 0, 2), 5, 0x53);
    fake.fails_with = DISK_READ_ERROR;
    expect_sense(SEND(0x28, 0, 0, 0, 0, 0, 0, 0, 1), 3, 0x11);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_shows_its_signature_to_a_driver_of_disks),
        cmocka_unit_test(replies_are_cut_to_the_room_that_the_packet_names),
        cmocka_unit_test(the_table_of_contents_has_one_data_track),
        cmocka_unit_test(each_read_command_gives_the_sectors_at_any_byte_count_limit),
        cmocka_unit_test(a_failure_leaves_its_sense_for_one_request),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
