/* The floppy controller with its DMA channel and CMOS byte, after the 82077AA and the 8237A. */
#include "assist/devices/fdc.h"
#include "assist/devices/floppy_cmos.h"
#include "expect.h"
#include "fake_image.h"
#include "port_abuse.h"

#define READ     0x46
#define WRITE    0x45
#define TO_RAM   0x46
#define FROM_RAM 0x4a
#define PAGE     3

static uint8_t memory[0x10000];
static struct disk_image image;
static struct dma dma;
static struct fdc fdc;

static void access_memory(uint32_t address, void *bytes, uint32_t size, bool is_write)
{
    uint8_t *place = memory + (address - PAGE * sizeof(memory));

    memcpy(is_write ? place : bytes, is_write ? bytes : place, size);
}

static void begin(void)
{
    static uint8_t buffer[FDC_BUFFER_SIZE];

    image = fake_floppy(80, 2, 18);
    memset(memory, 0xee, sizeof(memory));
    dma = (struct dma){.access_memory = access_memory};
    dma_write(&dma, DMA_MASTER_CLEAR, 0);
    dma.channels[DMA_FLOPPY_CHANNEL].page = PAGE;
    fdc = (struct fdc){.buffer = buffer, .dma = &dma, .interrupt = fake_irq()};
    fdc.drives[0].image = &image;
    fdc_power_on(&fdc);
}

static void program_dma(uint8_t mode, uint16_t address, uint32_t size)
{
    dma_write(&dma, DMA_CLEAR_FLIP_FLOP, 0);
    dma_write(&dma, DMA_MODE, mode);
    dma_write(&dma, 4, address);
    dma_write(&dma, 4, address >> 8);
    dma_write(&dma, 5, size - 1);
    dma_write(&dma, 5, (size - 1) >> 8);
    dma_write(&dma, DMA_SINGLE_MASK, DMA_FLOPPY_CHANNEL);
    fdc_run(&fdc);
}

static uint16_t dma_word(uint8_t port)
{
    uint8_t low = dma_read(&dma, port);
    return dma_read(&dma, port) << 8 | low;
}

static void send(const uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        assert_int_equal(fdc_read(&fdc, FDC_MSR), i ? 0x90 : 0x80);
        fdc_write(&fdc, FDC_FIFO, bytes[i]);
    }
}

static void expect(const uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        assert_int_equal(fdc_read(&fdc, FDC_MSR), 0xd0);
        assert_int_equal(fdc_read(&fdc, FDC_FIFO), bytes[i]);
        assert_false(fdc.interrupt.level);
    }
    assert_int_equal(fdc_read(&fdc, FDC_MSR), 0x80);
}

#define BYTES(...)  (uint8_t[]){__VA_ARGS__}, sizeof((uint8_t[]){__VA_ARGS__})
#define SEND(...)   send(BYTES(__VA_ARGS__))
#define EXPECT(...) expect(BYTES(__VA_ARGS__))
#define TRANSFER(opcode, cylinder, head, sector, last) \
    SEND(opcode, (head)*FDC_HDS, cylinder, head, sector, 2, last, 0x1b, 0xff)

static void sense(uint8_t st0, uint8_t cylinder)
{
    SEND(0x08);
    EXPECT(st0, cylinder);
}

TEST(a_reset_interrupts_once_and_leaves_four_statuses)
{
    begin();
    fdc_write(&fdc, FDC_DOR, 0);
    assert_int_equal(fdc_read(&fdc, FDC_MSR), 0);
    fdc_write(&fdc, FDC_DOR, 0x04);
    assert_false(fdc.interrupt.level);
    fdc_write(&fdc, FDC_DOR, 0x1c);
    for (unsigned drive = 0; drive < 4; drive++)
        sense(0xc0 + drive, 0);
    SEND(0x08);
    EXPECT(0x80);
    assert_int_equal(fake.interrupts, 1);

    fdc_write(&fdc, FDC_DSR, 0x80);
    sense(0xc0, 0);
    SEND(0x07, 0);
    sense(0x20, 0);
    SEND(0x08);
    EXPECT(0x80);
}

TEST(settings_are_dumped_and_a_lock_keeps_the_fifos_through_a_reset)
{
    begin();
    SEND(0x10);
    EXPECT(0x90);
    SEND(0x18);
    EXPECT(0x80);
    SEND(0x03, 0xdf, 0x02);
    SEND(0x13, 0, 0x57, 9);
    SEND(0x12, 0x87);
    SEND(0x94);
    EXPECT(0x10);
    SEND(0x0e);
    EXPECT(0, 0, 0, 0, 0xdf, 0x02, 0, 0x87, 0x57, 9);
    fdc_write(&fdc, FDC_DSR, 0x80);
    SEND(0x0e);
    EXPECT(0, 0, 0, 0, 0xdf, 0x02, 0, 0x84, 0x07, 9);
    SEND(0x14);
    EXPECT(0);
    fdc_write(&fdc, FDC_DSR, 0x80);
    SEND(0x0e);
    EXPECT(0, 0, 0, 0, 0xdf, 0x02, 0, 0x04, 0x20, 0);
}

TEST(seeks_move_the_head_and_an_absent_drive_has_no_track_0)
{
    begin();
    SEND(0x04, 0x04);
    EXPECT(0x3c);
    SEND(0x0f, 0, 40);
    assert_true(fdc.interrupt.level);
    sense(0x20, 40);
    SEND(0xcf, 0, 2);
    sense(0x20, 42);
    SEND(0x04, 0);
    EXPECT(0x28);
    for (unsigned i = 0; i < 20; i++) {
        SEND(0x4a, 0x04);
        EXPECT(0x04, 0, 0, 42, 1, i % 18 + 1, 2);
    }
    SEND(0x8f, 0, 43);
    sense(0x70, 0);
    SEND(0x07, 1);
    sense(0x71, 0);
}

TEST(the_result_names_the_next_sector_as_the_table_says)
{
    /* MT, head, first sector and count; then ST0, C, H and R. */
    static const uint8_t rows[][8] = {
        {0, 0, 1, 17, 0, 0, 0, 18},   {0, 0, 18, 1, 0, 1, 0, 1},    {0, 1, 2, 2, 4, 0, 1, 4},
        {0, 1, 17, 2, 4, 1, 1, 1},    {0x80, 0, 1, 1, 0, 0, 0, 2},  {0x80, 0, 18, 1, 4, 0, 1, 1},
        {0x80, 0, 18, 3, 4, 0, 1, 3}, {0x80, 0, 1, 36, 4, 1, 0, 1},
    };

    for (unsigned i = 0; i < COUNT_OF(rows); i++) {
        const uint8_t *row = rows[i];

        begin();
        program_dma(TO_RAM, 0, row[3] * SECTOR_SIZE);
        TRANSFER(READ | row[0], 0, row[1], row[2], 18);
        assert_int_equal(fake.interrupts, 1);
        EXPECT(row[4], 0, 0, row[5], row[6], row[7], 2);
        for (unsigned n = 0; n <= row[3]; n++)
            assert_int_equal(memory[n * SECTOR_SIZE],
                             n < row[3] ? row[1] * 18 + row[2] - 1 + n : 0xee);
    }
}

TEST(each_failure_has_its_bit)
{
    begin();
    program_dma(TO_RAM | DMA_MODE_AUTOINIT, 0, 0x10000);
    TRANSFER(READ, 0, 0, 9, 9);
    EXPECT(0x40, FDC_ST1_EN, 0, 1, 0, 1, 2);
    TRANSFER(READ, 0, 0, 18, 36);
    EXPECT(0x40, FDC_ST1_ND, 0, 0, 0, 19, 2);
    TRANSFER(WRITE, 0, 0, 0, 18);
    EXPECT(0x40, FDC_ST1_ND, 0, 0, 0, 0, 2);
    TRANSFER(WRITE, 80, 0, 1, 18);
    EXPECT(0x60, FDC_ST1_MA, 0, 80, 0, 1, 2);
    fake.fails_with = DISK_WRITE_PROTECTED;
    TRANSFER(WRITE, 0, 0, 1, 18);
    EXPECT(0x60, FDC_ST1_NW, 0, 0, 0, 1, 2);
    fake.fails_with = DISK_READ_ERROR;
    TRANSFER(READ, 0, 0, 1, 18);
    EXPECT(0x40, FDC_ST1_DE, 0, 0, 0, 1, 2);
    fdc_write(&fdc, FDC_CCR, FDC_250_KBPS);
    TRANSFER(READ, 0, 0, 1, 18);
    EXPECT(0x40, FDC_ST1_MA, 0, 0, 0, 1, 2);
    assert_int_equal(fake.writes, 0);
}

TEST(a_write_waits_for_its_channel_and_a_short_one_is_filled_with_zeros)
{
    begin();
    TRANSFER(WRITE, 1, 1, 3, 18);
    assert_int_equal(fdc_read(&fdc, FDC_MSR), 0x10);
    assert_int_equal(fake.writes + fake.interrupts, 0);
    program_dma(FROM_RAM, 0x100, SECTOR_SIZE + 1);
    EXPECT(0x24, 0, 0, 1, 1, 5, 2);
    assert_memory_equal(fake.sectors[56], memory, SECTOR_SIZE);
    assert_memory_equal(fake.sectors[57], (uint8_t[SECTOR_SIZE]){0xee}, SECTOR_SIZE);
    assert_false(fake.is_written[55] || fake.is_written[58]);

    assert_int_equal(dma_read(&dma, DMA_STATUS), 0x04);
    assert_int_equal(dma_read(&dma, DMA_STATUS), 0);
    assert_int_equal(dma_word(4), 0x301);
    assert_int_equal(dma_word(5), 0xffff);
    assert_false(dma_is_ready(&dma, DMA_FLOPPY_CHANNEL));
}

TEST(the_dma_address_wraps_descends_and_starts_again)
{
    begin();
    program_dma(TO_RAM, 0xfff8, SECTOR_SIZE);
    TRANSFER(READ, 0, 0, 8, 18);
    EXPECT(0, 0, 0, 0, 0, 9, 2);
    assert_true(memory[0xfff8] == 7 && memory[0x1f0] == 7 && memory[0x1f8] == 0xee);

    program_dma(TO_RAM | DMA_MODE_DECREMENT | DMA_MODE_AUTOINIT, 0x1000, 9);
    TRANSFER(READ, 0, 0, 6, 18);
    EXPECT(0, 0, 0, 0, 0, 7, 2);
    assert_memory_equal(memory + 0xff7, ((uint8_t[]){0xee, 5, 0, 0, 0, 0, 0, 0, 0, 5, 0xee}), 11);
    assert_true(dma_word(4) == 0x1000 && dma_word(5) == 8);
    assert_true(dma_is_ready(&dma, DMA_FLOPPY_CHANNEL));

    program_dma(0x42, 0x2000, SECTOR_SIZE);
    TRANSFER(READ, 0, 0, 6, 18);
    EXPECT(0, 0, 0, 0, 0, 7, 2);
    assert_int_equal(memory[0x2000], 0xee);
}

TEST(without_dma_each_byte_interrupts_and_the_track_ends_the_command)
{
    begin();
    SEND(0x03, 0xdf, 0x03);
    TRANSFER(WRITE, 0, 0, 2, 2);
    for (unsigned i = 0; i < SECTOR_SIZE; i++) {
        assert_int_equal(fdc_read(&fdc, FDC_MSR), 0xb0);
        fdc_write(&fdc, FDC_FIFO, i);
    }
    assert_int_equal(fake.interrupts, SECTOR_SIZE + 1);
    EXPECT(0x40, FDC_ST1_EN, 0, 1, 0, 1, 2);
    TRANSFER(READ, 0, 0, 2, 2);
    for (unsigned i = 0; i < SECTOR_SIZE; i++) {
        assert_int_equal(fdc_read(&fdc, FDC_MSR), 0xf0);
        assert_int_equal(fdc_read(&fdc, FDC_FIFO), i % 256);
    }
    EXPECT(0x40, FDC_ST1_EN, 0, 1, 0, 1, 2);
}

TEST(verify_needs_no_channel)
{
    begin();
    SEND(0xd6, 0x80, 0, 0, 17, 2, 18, 0x1b, 4);
    EXPECT(0x04, 0, 0, 0, 1, 3, 2);
    TRANSFER(0x56, 0, 0, 1, 18);
    EXPECT(0, 0, 0, 1, 0, 1, 2);
}

TEST(a_format_fills_the_images_own_sectors_or_none)
{
    for (uint8_t last = 19; last >= 18; last--) {
        begin();
        memcpy(memory, (uint8_t[]){0, 1, 2, 2, 0, 1, last, 2}, 8);
        program_dma(FROM_RAM, 0, 8);
        SEND(0x4d, 0x04, 2, 2, 0x6c, 0xf6);
        assert_int_equal(fdc_read(&fdc, FDC_FIFO), last == 18 ? 0x04 : 0x44);
        assert_int_equal(fake.writes, last == 18 ? 2 : 0);
    }
    assert_true(fake.sectors[19][0] == 0xf6 && fake.sectors[35][511] == 0xf6);
}

static uint8_t real_cmos[128];

static uint8_t read_real(uint8_t index)
{
    return real_cmos[index % sizeof(real_cmos)];
}

static void write_real(uint8_t index, uint8_t value)
{
    real_cmos[index % sizeof(real_cmos)] = value;
}

TEST(a_setup_program_leaves_the_real_type_alone_and_the_real_checksum_right)
{
    struct floppy_cmos cmos = {read_real, write_real, 0x40};
    uint64_t seed = 1;

    real_cmos[0x10] = real_cmos[0x2f] = 0x99;
    assert_int_equal(floppy_cmos_read(&cmos, 0x90), 0x40);
    assert_int_equal(floppy_cmos_read(&cmos, 0x2f), 0x40);
    for (unsigned round = 0; round < 1000; round++) {
        unsigned sum = 0, real_sum = 0, first = random_below(&seed, 2);

        floppy_cmos_write(&cmos, 0x10 + random_below(&seed, 30), random_below(&seed, 256));
        for (uint8_t index = 0x10; index < 0x2e; index++) {
            sum += floppy_cmos_read(&cmos, index);
            real_sum += real_cmos[index];
        }
        floppy_cmos_write(&cmos, 0x2e + first, first ? sum : sum >> 8);
        floppy_cmos_write(&cmos, 0xaf - first, first ? sum >> 8 : sum);
        assert_int_equal(real_cmos[0x2e] << 8 | real_cmos[0x2f], real_sum);
        assert_int_equal(real_cmos[0x10], 0x99);
    }
}

TEST(random_accesses_stay_within_the_buffer_and_the_image)
{
    abuse_at_random(abuse_fdc, 300);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_reset_interrupts_once_and_leaves_four_statuses),
        cmocka_unit_test(settings_are_dumped_and_a_lock_keeps_the_fifos_through_a_reset),
        cmocka_unit_test(seeks_move_the_head_and_an_absent_drive_has_no_track_0),
        cmocka_unit_test(the_result_names_the_next_sector_as_the_table_says),
        cmocka_unit_test(each_failure_has_its_bit),
        cmocka_unit_test(a_write_waits_for_its_channel_and_a_short_one_is_filled_with_zeros),
        cmocka_unit_test(the_dma_address_wraps_descends_and_starts_again),
        cmocka_unit_test(without_dma_each_byte_interrupts_and_the_track_ends_the_command),
        cmocka_unit_test(verify_needs_no_channel),
        cmocka_unit_test(a_format_fills_the_images_own_sectors_or_none),
        cmocka_unit_test(a_setup_program_leaves_the_real_type_alone_and_the_real_checksum_right),
        cmocka_unit_test(random_accesses_stay_within_the_buffer_and_the_image),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
