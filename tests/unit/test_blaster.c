/* The Sound Blaster on its two 8237s, after Creative's guide and the habits of drivers. */
#include "abuse_blaster.h"
#include "assist/devices/blaster.h"
#include "assist/devices/dma.h"
#include "assist/devices/sound_rate.h"
#include "expect.h"

#define BUFFER 0x20000
#define ONCE   (DMA_MODE_SINGLE | DMA_MODE_FROM_MEMORY)
#define AGAIN  (ONCE | DMA_MODE_AUTOINIT)
#define RECORD (DMA_MODE_SINGLE | DMA_MODE_TO_MEMORY)
#define SLICE  (SOUND_RATE / 500)

#define BYTES(...)   (const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__})
#define SEND(...)    send(BYTES(__VA_ARGS__))
#define ANSWERS(...) answers(BYTES(__VA_ARGS__))
#define LENGTH(n)    ((n) + 0xffff) % 256, ((n) + 0xffff) / 256 % 256
#define RATE(hz)     DSP_OUTPUT_RATE, (hz) / 256, (hz) % 256

static uint8_t memory[2 * BUFFER], *const buffer = memory + BUFFER;
static struct dma dmas[2];
static struct blaster blaster;
static int32_t heard[2 * SOUND_RATE][2];
static unsigned now, edges;

static void access_memory(uint32_t address, void *bytes, uint32_t size, bool is_write)
{
    if (address < sizeof(memory))
        memcpy(is_write ? memory + address : bytes, is_write ? bytes : memory + address, size);
}

static uint32_t read_dma(unsigned channel, uint8_t *bytes, uint32_t size)
{
    return dma_serve(&dmas[channel / DMA_CHANNELS], channel % DMA_CHANNELS, bytes, size);
}

static void count_edge(unsigned irq, bool level)
{
    assert_int_equal(irq, BLASTER_IRQ);
    edges += level;
}

static void power_on(void)
{
    for (unsigned i = 0; i < 2; i++) {
        dmas[i] = (struct dma){.access_memory = access_memory, .is_16_bit = i};
        dma_write(&dmas[i], DMA_MASTER_CLEAR, 0);
    }
    blaster = (struct blaster){.irq = {count_edge, BLASTER_IRQ, false}, .read_dma = read_dma};
    blaster_reset(&blaster);
    memset(memory, 0, sizeof(memory));
    memset(heard, 0, sizeof(heard));
    now = edges = 0;
}

static void program(unsigned channel, uint8_t mode, uint16_t address, unsigned cycles)
{
    struct dma *dma = &dmas[channel / DMA_CHANNELS];

    dma_write(dma, DMA_MODE, mode | 1);
    dma_write(dma, DMA_ADDRESS(1), address);
    dma_write(dma, DMA_ADDRESS(1), address >> 8);
    dma_write(dma, DMA_COUNT(1), cycles - 1);
    dma_write(dma, DMA_COUNT(1), (cycles - 1) >> 8);
    dma->channels[1].page = BUFFER >> 16;
    dma_write(dma, DMA_SINGLE_MASK, 1);
}

static unsigned count_of(unsigned channel)
{
    uint8_t low = dma_read(&dmas[channel / DMA_CHANNELS], DMA_COUNT(1));

    return dma_read(&dmas[channel / DMA_CHANNELS], DMA_COUNT(1)) << 8 | low;
}

static void send(const uint8_t *bytes, size_t size)
{
    while (size--)
        blaster_write(&blaster, BLASTER_WRITE, *bytes++);
}

static void answers(const uint8_t *bytes, size_t size)
{
    while (size--) {
        assert_true(blaster_read(&blaster, BLASTER_READ_STATUS) & DSP_STATUS_FULL);
        assert_int_equal(blaster_read(&blaster, BLASTER_READ), *bytes++);
    }
    assert_false(blaster_read(&blaster, BLASTER_READ_STATUS) & DSP_STATUS_FULL);
}

static void reset(void)
{
    blaster_write(&blaster, BLASTER_RESET, 1);
    blaster_write(&blaster, BLASTER_RESET, 0);
    ANSWERS(DSP_READY);
}

static uint8_t mixer(uint8_t index)
{
    blaster_write(&blaster, BLASTER_MIXER_INDEX, index);
    return blaster_read(&blaster, BLASTER_MIXER_DATA);
}

static void set_mixer(uint8_t index, uint8_t value)
{
    blaster_write(&blaster, BLASTER_MIXER_INDEX, index);
    blaster_write(&blaster, BLASTER_MIXER_DATA, value);
}

/* With a handler that acknowledges what the mixer names. */
static void pass(unsigned milliseconds)
{
    for (unsigned end = now + milliseconds * SOUND_RATE / 1000; now < end; now += SLICE) {
        if (blaster_is_busy(&blaster))
            blaster_mix(&blaster, heard + now, SLICE);
        if (blaster.irq.level)
            blaster_read(&blaster, mixer(MIXER_IRQ_STATUS) & MIXER_IRQ_8 ? BLASTER_READ_STATUS
                                                                         : BLASTER_ACK_16);
    }
}

static unsigned waves_on(unsigned side)
{
    unsigned waves = 0;

    for (unsigned i = 1; i < now; i++)
        waves += heard[i - 1][side] <= 0 && heard[i][side] > 0;
    return waves;
}

TEST(it_answers_what_drivers_ask_first)
{
    static const char copyright[] = "COPYRIGHT (C) CREATIVE TECHNOLOGY LTD, 1992.";

    power_on();
    SEND(DSP_WRITE_TEST, 0x77, DSP_SPEAKER_ON, DSP_SPEAKER_STATUS);
    ANSWERS(0xff);
    SEND(DSP_TRANSFER_16, 0);
    reset();
    assert_int_equal(blaster_read(&blaster, BLASTER_READ), DSP_READY);
    SEND(DSP_SPEAKER_STATUS);
    ANSWERS(0);
    SEND(DSP_READ_TEST);
    ANSWERS(0x77);
    SEND(DSP_INVERT, 0x5a);
    ANSWERS(0xa5);
    SEND(DSP_COPYRIGHT);
    answers((const uint8_t *)copyright, sizeof(copyright));
    SEND(0xe7, DSP_MIDI_OUTPUT, DSP_INVERT, DSP_VERSION);
    ANSWERS(4, 5);
    SEND(DSP_MIDI_UART_FIRST, DSP_INTERRUPT_8, DSP_OUTPUT_AUTO);
    assert_false(edges || blaster_is_busy(&blaster));
}

TEST(each_interrupt_has_its_own_acknowledgement)
{
    power_on();
    SEND(DSP_INTERRUPT_8, DSP_INTERRUPT_16);
    assert_int_equal(mixer(MIXER_IRQ_STATUS), 3);
    blaster_read(&blaster, BLASTER_READ_STATUS);
    assert_int_equal(mixer(MIXER_IRQ_STATUS), MIXER_IRQ_16);
    assert_true(blaster.irq.level);
    blaster_read(&blaster, BLASTER_ACK_16);
    assert_false(blaster.irq.level);
}

TEST(a_probe_interrupts_at_once_and_on_a_masked_channel_shows_its_request)
{
    power_on();
    program(BLASTER_DMA8, ONCE, 0, 4);
    SEND(DSP_OUTPUT, LENGTH(4));
    assert_int_equal(edges, 1);
    assert_int_equal(count_of(BLASTER_DMA8), 0xffff);
    assert_int_equal(dma_read(&dmas[0], DMA_STATUS), 1 << 1);
    reset();
    SEND(DSP_OUTPUT, LENGTH(4));
    pass(10);
    assert_int_equal(edges, 1);
    assert_int_equal(dma_read(&dmas[0], DMA_STATUS), DMA_STATUS_REQUEST << 1);
    program(BLASTER_DMA8, ONCE, 0, 4);
    pass(2);
    assert_int_equal(edges, 2);
}

TEST(every_kind_of_block_takes_its_time_and_then_all_is_idle)
{
    static const struct {
        uint8_t command[4], size, channel, milliseconds;
    } kinds[] = {
        {{DSP_OUTPUT, LENGTH(400)}, 3, 1, 40},     {{DSP_FAST_OUTPUT}, 1, 1, 40},
        {{DSP_INPUT, LENGTH(400)}, 3, 1, 40},      {{DSP_SILENCE, LENGTH(400)}, 3, 0, 40},
        {{DSP_ADPCM4_REF, LENGTH(400)}, 3, 1, 80}, {{DSP_ADPCM3, LENGTH(400)}, 3, 1, 120},
        {{DSP_ADPCM2, LENGTH(400)}, 3, 1, 160},    {{0xc0, 0x20, LENGTH(400)}, 4, 1, 20},
        {{0xb0, 0x10, LENGTH(400)}, 4, 5, 40},     {{0xb8, 0x30, LENGTH(400)}, 4, 5, 20},
    };

    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        power_on();
        if (kinds[i].channel)
            program(kinds[i].channel, AGAIN, 0, 1000);
        SEND(DSP_TIME_CONSTANT, 256 - 100, DSP_BLOCK_SIZE, LENGTH(400));
        send(kinds[i].command, kinds[i].size);
        pass(kinds[i].milliseconds - 6);
        assert_int_equal(edges, 0);
        pass(6);
        assert_int_equal(edges, 1);
        pass(200);
        assert_false(blaster_is_busy(&blaster));
        assert_int_equal(count_of(kinds[i].channel), kinds[i].channel ? 599 : 0);
    }
}

TEST(stereo_words_keep_their_pitch_and_side_through_pause_and_exit)
{
    power_on();
    for (unsigned i = 0; i < 4410; i++)
        memcpy(buffer + 4 * i, (int16_t[]){i % 21 < 10 ? 9000 : -9000, i % 42 < 21 ? 300 : -300},
               4);
    program(BLASTER_DMA16, AGAIN, 0, 8820);
    SEND(DSP_INPUT_RATE, 44100 / 256, 44100 % 256, 0xb6, 0x30, LENGTH(4410));
    pass(1000);
    assert_int_equal(edges, 20);
    assert_in_range(waves_on(0), 2099, 2101);
    assert_in_range(waves_on(1), 1049, 1051);

    unsigned count = count_of(BLASTER_DMA16);
    SEND(DSP_PAUSE_16);
    pass(200);
    assert_false(blaster_is_busy(&blaster));
    assert_int_equal(count_of(BLASTER_DMA16), count);
    SEND(DSP_CONTINUE_16, DSP_EXIT_AUTO_16);
    pass(300);
    assert_int_equal(edges, 21);
    assert_int_equal(count_of(BLASTER_DMA16), 4409);
}

TEST(the_pros_stereo_shares_the_rate_and_a_single_cycle_ends_auto_init)
{
    power_on();
    for (unsigned i = 0; i < 2000; i++)
        buffer[i] = i % 2 ? 0x40 : 0xc0;
    set_mixer(MIXER_PRO_OUTPUT, MIXER_PRO_STEREO);
    program(BLASTER_DMA8, AGAIN, 0, 2000);
    SEND(DSP_TIME_CONSTANT, 256 - 25, DSP_BLOCK_SIZE, LENGTH(999), DSP_FAST_OUTPUT_AUTO);
    pass(110);
    assert_int_equal(edges, 4);
    for (unsigned i = 10; i < now; i++)
        assert_true(heard[i][0] == 0x4000 && heard[i][1] == -0x4000);
    SEND(DSP_OUTPUT, LENGTH(500));
    pass(100);
    assert_int_equal(edges, 6);
    assert_int_equal(count_of(BLASTER_DMA8), 1999 - (5 * 999 + 500) % 2000);
}

TEST(blocks_that_the_handler_starts_leave_no_gap_and_are_interpolated)
{
    power_on();
    for (unsigned i = 0; i < 250; i++)
        buffer[i] = 0x80 + (i < 125 ? i : 250 - i);
    SEND(RATE(SOUND_RATE / 4));
    for (unsigned block = 0; block < 20; block++) {
        program(BLASTER_DMA8, ONCE, 0, 250);
        SEND(DSP_OUTPUT, LENGTH(250));
        while (edges == block)
            pass(2);
    }
    for (unsigned i = 10; i < now; i++)
        assert_int_equal(__builtin_abs(heard[i][0] - heard[i - 1][0]), 256 / 4);
}

TEST(adpcm_steps_grow_and_shrink)
{
    static const uint8_t levels[] = {0x80, 0x87, 0x96, 0x84, 0x86, 0x85, 0x86};

    power_on();
    memcpy(buffer, BYTES(0x80, 0x77, 0xc0, 0x81));
    program(BLASTER_DMA8, ONCE, 0, 4);
    SEND(RATE(SOUND_RATE), DSP_ADPCM4_REF, LENGTH(4));
    pass(2);
    for (size_t i = 0; i < sizeof(levels); i++)
        assert_int_equal(heard[1 + i][0], (levels[i] - 0x80) * 256);
}

TEST(recording_writes_nothing_but_a_challenge_is_answered_in_memory)
{
    power_on();
    program(BLASTER_DMA8, RECORD, 0, 2);
    SEND(DSP_INPUT, LENGTH(2));
    assert_true(edges == 1 && !buffer[0] && !buffer[1]);
    SEND(DSP_CHALLENGE, 0x01);
    program(BLASTER_DMA8, RECORD, 0, 2);
    pass(2);
    SEND(DSP_CHALLENGE, 0x00);
    assert_memory_equal(buffer, "\x41\xe6", 2);
}

TEST(a_16_bit_channel_counts_words_in_a_page_of_128_kib)
{
    uint8_t bytes[6] = {0};

    power_on();
    memcpy(buffer, BYTES('a', 'b'));
    memcpy(buffer + BUFFER - 2, BYTES('y', 'z'));
    program(BLASTER_DMA16, AGAIN, 0xffff, 2);
    dmas[1].channels[1].page |= 1;
    assert_int_equal(read_dma(BLASTER_DMA16, bytes, 6), 6);
    assert_memory_equal(bytes, "yzabyz", 6);
    program(BLASTER_DMA16, ONCE | DMA_MODE_DECREMENT, 0, 2);
    assert_int_equal(read_dma(BLASTER_DMA16, bytes, 6), 4);
    assert_memory_equal(bytes, "abyz", 4);
}

TEST(the_pros_volumes_are_the_new_ones_and_scale_direct_output)
{
    power_on();
    assert_int_equal(blaster_fm_gain(&blaster, 0), BLASTER_UNITY_GAIN);
    set_mixer(MIXER_PRO_MASTER, 0xfc);
    assert_true(mixer(MIXER_MASTER) == 0xf8 && mixer(MIXER_MASTER + 1) == 0xc8);
    set_mixer(MIXER_MIDI, 0xe7);
    assert_int_equal(mixer(MIXER_PRO_MIDI), 0xef);
    assert_true(blaster_fm_gain(&blaster, 0) == 128 && blaster_fm_gain(&blaster, 1) == 64);
    SEND(DSP_DIRECT_OUTPUT, 0xc0);
    pass(200);
    assert_true(heard[SLICE][0] == 0x4000 && heard[SLICE][1] == 0x1000);
    assert_false(blaster_is_busy(&blaster));
    set_mixer(MIXER_DMA_SETUP, 0x08);
    set_mixer(MIXER_RESET, 0);
    assert_int_equal(mixer(MIXER_PRO_MASTER), 0xff);
    assert_true(mixer(MIXER_IRQ_SETUP) == 0x02 && mixer(MIXER_DMA_SETUP) == 0x22);
}

TEST(random_accesses_stay_within_the_buffers)
{
    abuse_at_random(abuse_blaster, 300);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_answers_what_drivers_ask_first),
        cmocka_unit_test(each_interrupt_has_its_own_acknowledgement),
        cmocka_unit_test(a_probe_interrupts_at_once_and_on_a_masked_channel_shows_its_request),
        cmocka_unit_test(every_kind_of_block_takes_its_time_and_then_all_is_idle),
        cmocka_unit_test(stereo_words_keep_their_pitch_and_side_through_pause_and_exit),
        cmocka_unit_test(the_pros_stereo_shares_the_rate_and_a_single_cycle_ends_auto_init),
        cmocka_unit_test(blocks_that_the_handler_starts_leave_no_gap_and_are_interpolated),
        cmocka_unit_test(adpcm_steps_grow_and_shrink),
        cmocka_unit_test(recording_writes_nothing_but_a_challenge_is_answered_in_memory),
        cmocka_unit_test(a_16_bit_channel_counts_words_in_a_page_of_128_kib),
        cmocka_unit_test(the_pros_volumes_are_the_new_ones_and_scale_direct_output),
        cmocka_unit_test(random_accesses_stay_within_the_buffers),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
