/* A disk's ids, spelt as udev and blkid spell them. */
#include "expect.h"
#include "loader/formats/disk_identity.h"

static struct disk_identity identity;

TEST(ata_text_has_its_pairs_swapped_and_its_blanks_dropped)
{
    uint8_t data[ATA_IDENTIFY_SIZE] = {0};

    memcpy(data + 20, "  W -D1  2 4        ", 21);
    memcpy(data + 54, "DW CDW01", 9);
    identity_from_ata(&identity, data);
    assert_string_equal(identity.serial, "WD-_12_4");
    assert_string_equal(identity.model, "WDC WD10");
    assert_true(identity_matches(&identity, "wd- 12  4"));
    assert_false(identity_matches(&identity, "WD-_12"));
}

TEST(a_card_has_its_serial_number_in_hexadecimal)
{
    static const uint8_t sd[SD_CID_SIZE] = {0, 0,   0,   0xef, 0xbe, 0xad, 0x0e,
                                            1, 'G', '2', '3',  'C',  'S'};
    static const uint8_t emmc[SD_CID_SIZE] = {0, 0, 4, 3, 2, 1, 9, '4', 'A', 'D', '4', 'J', 'B'};

    identity_from_cid(&identity, sd, false);
    assert_string_equal(identity.serial, "0x0eadbeef");
    assert_string_equal(identity.model, "SC32G");
    identity_from_cid(&identity, emmc, true);
    assert_string_equal(identity.serial, "0x01020304");
    assert_string_equal(identity.model, "BJ4DA4");
}

TEST(whatever_a_device_says_becomes_short_printable_text)
{
    uint64_t seed = 1;

    for (unsigned round = 0; round < 2000; round++) {
        uint8_t page[SCSI_VPD_SIZE];

        for (size_t i = 0; i < sizeof(page); i++)
            page[i] = random_below(&seed, 256);
        page[1] = VPD_SERIAL_NUMBER;
        identity_from_vpd(&identity, page);
        assert_in_range(strlen(identity.serial), 0, IDENTITY_ROOM - 1);
        for (const char *next = identity.serial; *next; next++)
            assert_in_range(*next, '!', '~');
        assert_int_equal(identity_matches(&identity, identity.serial), !!*identity.serial);
    }
}

static const char *table_of(const struct boot_sector *first, const uint8_t *second)
{
    identity = (struct disk_identity){0};
    identity_from_table(&identity, first, second);
    return identity.table;
}

TEST(only_a_partition_table_has_an_id)
{
    struct boot_sector first = {.signature = BOOT_SIGNATURE};
    uint8_t second[SECTOR_SIZE] = "EFI PART";

    assert_string_equal(table_of(&first, second), "");
    assert_false(identity_matches(&identity, "00000000") || identity_matches(&identity, " "));
    memcpy((uint8_t *)&first + 0x1b8, "\x78\x56\x34\x02", 4);
    assert_string_equal(table_of(&first, second), "02345678");

    first.partitions[0].type = PARTITION_GPT_GUARD;
    for (unsigned i = 0; i < 16; i++)
        second[56 + i] = i;
    assert_string_equal(table_of(&first, second), "03020100-0504-0706-0809-0a0b0c0d0e0f");

    first.partitions[0] = (struct partition){.status = 'e'};
    assert_string_equal(table_of(&first, second), "");
    first.partitions[0].status = 0;
    first.bpb = (struct bpb){SECTOR_SIZE, 1, 1, 2, 224, 2880, 0xf0, 9, 18, 2};
    assert_string_equal(table_of(&first, second), "");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ata_text_has_its_pairs_swapped_and_its_blanks_dropped),
        cmocka_unit_test(a_card_has_its_serial_number_in_hexadecimal),
        cmocka_unit_test(whatever_a_device_says_becomes_short_printable_text),
        cmocka_unit_test(only_a_partition_table_has_an_id),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
