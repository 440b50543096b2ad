/* The YMF262: its timers against the datasheet, and its sound against libadplug's Nuked OPL3. */
#include <adplug/nukedopl.h>
#include <complex.h>
#include <math.h>

#include "abuse_opl3.h"
#include "assist/devices/opl3/opl3.h"
#include "durations.h"
#include "expect.h"

#define RATE    48000
#define WINDOW  2048
#define WINDOWS 6    /* of a note, whose key is down for the first four */
#define BINS    256  /* up to 6 kHz, above which the reference's resampling dulls it */
#define QUIET   40.0 /* the level at which rounding begins to count */
#define NOTES   24
#define KEY_ON  0x20

static struct opl3 chip;
static opl3_chip reference;
static uint64_t now, seed;

static void put(unsigned reg, uint8_t value)
{
    opl3_write(&chip, reg >> 8 << 1, reg, now);
    opl3_write(&chip, 1, value, now);
    OPL3_WriteReg(&reference, reg, value);
}

static void begin(void)
{
    now = 0;
    opl3_reset(&chip);
    OPL3_Reset(&reference, RATE);
}

static uint8_t status_after(uint64_t wait)
{
    return opl3_read(&chip, 0, now += wait);
}

TEST(the_adlib_detection_finds_an_opl3)
{
    begin();
    put(0x04, 0x60);
    put(0x04, 0x80);
    assert_int_equal(status_after(0), 0);
    put(0x02, 0xff);
    put(0x04, 0x21);
    assert_int_equal(status_after(80 * MICROSECOND - 1), 0);
    assert_int_equal(status_after(1), 0xc0);
    put(0x04, 0x60);
    put(0x04, 0x80);
    assert_int_equal(status_after(SECOND), 0);
    assert_false(opl3_is_sounding(&chip));
}

TEST(timer_2_reloads_and_a_masked_timer_sets_no_flag)
{
    begin();
    put(0x03, 256 - 10);
    put(0x04, 0x43);
    for (unsigned round = 0; round < 20; round++) {
        assert_int_equal(status_after(3200 * MICROSECOND - 1), 0);
        assert_int_equal(status_after(1), 0xa0);
        put(0x04, 0x80);
    }
}

TEST(a_note_is_added_to_the_frames_and_dies_away)
{
    static int32_t frames[WINDOW][2];

    begin();
    put(0x23, 0x21);
    put(0x63, 0xf0);
    put(0x83, 0x0c);
    put(0xe3, 0x02);
    put(0xb0, KEY_ON | 0x12);
    assert_true(opl3_is_sounding(&chip));
    for (unsigned i = 0; i < WINDOW; i++)
        frames[i][0] = 1000;
    opl3_mix(&chip, frames, WINDOW);
    for (unsigned i = 0; i < WINDOW; i++)
        assert_int_equal(frames[i][0], frames[i][1] + 1000);
    put(0xb0, 0x12);
    assert_true(opl3_is_sounding(&chip));
    opl3_mix(&chip, frames, WINDOW);
    assert_false(opl3_is_sounding(&chip));
}

/* The fast Fourier transform, of every so many samples. */
/* NOLINTNEXTLINE(misc-no-recursion) */
static void transform(const double *samples, unsigned stride, double complex *bins)
{
    unsigned half = WINDOW / stride / 2;
    double complex turn = 1, step;

    if (!half) {
        *bins = *samples;
        return;
    }
    step = cexp(-I * M_PI / half);
    transform(samples, 2 * stride, bins);
    transform(samples + stride, 2 * stride, bins + half);
    for (unsigned i = 0; i < half; i++, turn *= step) {
        double complex odd = bins[half + i] * turn;

        bins[half + i] = bins[i] - odd;
        bins[i] += odd;
    }
}

struct likeness {
    double worst_level;    /* the greatest difference in a window and side, in dB */
    double worst_spectrum; /* the least cosine between two magnitude spectra */
    unsigned loud_windows;
};

static double level_of(const double *samples)
{
    double sum = 0;

    for (unsigned i = 0; i < WINDOW; i++)
        sum += samples[i] * samples[i];
    return sqrt(sum / WINDOW);
}

static void compare_side(const double *ours, const double *theirs, struct likeness *likeness)
{
    static double complex our_bins[WINDOW], their_bins[WINDOW];
    double level = 20 * log10((level_of(ours) + QUIET) / (level_of(theirs) + QUIET));
    double product = 0, our_power = 0, their_power = 0;

    likeness->worst_level = fmax(likeness->worst_level, fabs(level));
    if (level_of(theirs) < QUIET)
        return;
    transform(ours, 1, our_bins);
    transform(theirs, 1, their_bins);
    for (unsigned i = 0; i < BINS; i++) {
        double our = cabs(our_bins[i]), their = cabs(their_bins[i]);

        product += our * their;
        our_power += our * our;
        their_power += their * their;
    }
    likeness->worst_spectrum =
        fmin(likeness->worst_spectrum, product / sqrt(our_power * their_power));
    likeness->loud_windows++;
}

static void compare_window(struct likeness *likeness)
{
    int32_t frames[WINDOW][2] = {0};
    int16_t expected[WINDOW][2];
    double ours[WINDOW], theirs[WINDOW];

    opl3_mix(&chip, frames, WINDOW);
    OPL3_GenerateStream(&reference, expected[0], WINDOW);
    for (unsigned side = 0; side < 2; side++) {
        for (unsigned i = 0; i < WINDOW; i++) {
            double hann = 1 - cos(2 * M_PI * i / WINDOW);

            ours[i] = frames[i][side] * hann;
            theirs[i] = expected[i][side] * hann;
        }
        compare_side(ours, theirs, likeness);
    }
}

static unsigned between(unsigned least, unsigned most)
{
    return least + random_below(&seed, most - least + 1);
}

static unsigned channel_offset(unsigned channel)
{
    return channel / 9 << 8 | channel % 9;
}

/* Modulation stays moderate: beyond that the sound is chaotic, and turns on the sample rate. */
static void choose_instrument(unsigned channel)
{
    unsigned first = channel / 9 << 8 | (channel % 9 / 3 * 8 + channel % 3);

    for (unsigned op = first; op <= first + 3; op += 3) {
        put(0x20 + op, between(0, 15) << 4 | between(0, 4));
        put(0x40 + op, between(0, 3) << 6 | (op == first ? between(16, 32) : between(8, 20)));
        put(0x60 + op, between(5, 15) << 4 | between(0, 7));
        put(0x80 + op, between(0, 15) << 4 | between(0, 8));
        put(0xe0 + op, between(0, 7));
    }
    put(0xa0 + channel_offset(channel), between(0, 255));
    put(0xc0 + channel_offset(channel), between(1, 3) << 4 | between(0, 4) << 1 | between(0, 1));
}

static void compare_note(unsigned key_register, uint8_t value, uint8_t key,
                         struct likeness *likeness)
{
    for (unsigned window = 0; window < WINDOWS; window++) {
        put(key_register, window < WINDOWS - 2 ? value | key : value);
        compare_window(likeness);
    }
}

static uint8_t choose_pitch(void)
{
    uint8_t octave = between(2, 3);

    return octave << 2 | between(1, 3);
}

static void compare_voice(unsigned channel, struct likeness *likeness)
{
    choose_instrument(channel);
    put(0xbd, between(0, 3) << 6);
    compare_note(0xb0 + channel_offset(channel), choose_pitch(), KEY_ON, likeness);
}

static void play_opl2(struct likeness *likeness)
{
    compare_voice(between(0, 8), likeness);
}

static void play_opl3(struct likeness *likeness)
{
    put(0x105, 1);
    compare_voice(between(0, 17), likeness);
}

static void play_four_operators(struct likeness *likeness)
{
    unsigned pair = between(0, 5), channel = pair / 3 * 9 + pair % 3;

    put(0x105, 1);
    put(0x104, 1 << pair);
    choose_instrument(channel + 3);
    compare_voice(channel, likeness);
}

static void play_drum(uint8_t key, struct likeness *likeness)
{
    put(0xbd, 0x20);
    for (unsigned channel = 6; channel < 9; channel++) {
        choose_instrument(channel);
        put(0xb0 + channel, choose_pitch());
    }
    put(0xf5, 0); /* the reference's cymbal lies where other waveforms cross zero */
    compare_note(0xbd, 0x20, key, likeness);
}

static void play_bass_drum_or_tom(struct likeness *likeness)
{
    play_drum(between(0, 1) ? 0x10 : 0x04, likeness);
}

static void play_hi_hat_snare_or_cymbal(struct likeness *likeness)
{
    static const uint8_t keys[] = {0x01, 0x08, 0x02};

    play_drum(keys[between(0, 2)], likeness);
}

static void assert_alike(void (*play)(struct likeness *), double level, double spectrum)
{
    struct likeness likeness = {.worst_spectrum = 1};

    seed = 0x262;
    for (unsigned note = 0; note < NOTES; note++) {
        begin();
        put(0x08, between(0, 1) << 6);
        play(&likeness);
    }
    print_message("%u windows: within %.2f dB, spectra alike to %.3f\n", likeness.loud_windows,
                  likeness.worst_level, likeness.worst_spectrum);
    assert_true(likeness.loud_windows >= NOTES);
    assert_true(likeness.worst_level <= level);
    assert_true(likeness.worst_spectrum >= spectrum);
}

TEST(two_operators_sound_like_the_reference)
{
    assert_alike(play_opl2, 1.5, 0.95);
    assert_alike(play_opl3, 1.5, 0.95);
}

TEST(four_operators_sound_like_the_reference)
{
    /* A longer chain makes more overtones, which fold back differently at the two rates. */
    assert_alike(play_four_operators, 1.5, 0.9);
}

TEST(drums_sound_like_the_reference)
{
    assert_alike(play_bass_drum_or_tom, 1.5, 0.95);
    /* These are partly noise, and the reference predates the studies that the model follows. */
    assert_alike(play_hi_hat_snare_or_cymbal, 4, 0.6);
}

TEST(random_accesses_keep_the_promises)
{
    abuse_at_random(abuse_opl3, 40);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_adlib_detection_finds_an_opl3),
        cmocka_unit_test(timer_2_reloads_and_a_masked_timer_sets_no_flag),
        cmocka_unit_test(a_note_is_added_to_the_frames_and_dies_away),
        cmocka_unit_test(two_operators_sound_like_the_reference),
        cmocka_unit_test(four_operators_sound_like_the_reference),
        cmocka_unit_test(drums_sound_like_the_reference),
        cmocka_unit_test(random_accesses_keep_the_promises),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
