/* The speaker, behind the PIT's model. */
#include <hw/pit.h>
#include <stdlib.h>

#include "assist/devices/speaker.h"
#include "durations.h"
#include "expect.h"

static struct pit pit;
static struct speaker speaker;
static int32_t frames[SOUND_RATE][2];
static uint64_t mixed;

static void begin(void)
{
    pit_reset(&pit, 0);
    speaker = (struct speaker){0};
    memset(frames, 0, sizeof(frames));
    mixed = 0;
}

static void put(uint64_t time, uint16_t port, uint8_t value)
{
    uint64_t due = time * SOUND_RATE / SECOND;

    speaker_mix(&speaker, mixed, frames + mixed, due - mixed);
    mixed = due;
    pit_write(&pit, port, value, time);
    speaker_follow(&speaker, &pit);
}

/* In sums of a millisecond's frames or of single ones. */
static unsigned rises(unsigned group)
{
    unsigned count = 0;
    bool was_high = true;

    for (unsigned start = 0; start + group <= mixed; start += group) {
        int32_t sum = 0;

        for (unsigned i = 0; i < group; i++)
            sum += frames[start + i][0];
        count += sum > 0 && !was_high;
        was_high = sum > 0;
    }
    return count;
}

TEST(a_square_wave_has_its_pitch_and_then_dies_away)
{
    begin();
    put(0, PORT_B, PORT_B_GATE2 | PORT_B_SPEAKER);
    put(SECOND / 2, PORT_B, 0);
    assert_in_range(rises(1), 446, 449);
    assert_true(speaker_is_sounding(&speaker));
    put(SECOND, PORT_B, 0);
    assert_false(speaker_is_sounding(&speaker));
    assert_in_range(abs(frames[SOUND_RATE * 59 / 100][1]), 0, 1);
}

TEST(pulse_widths_are_heard_as_levels)
{
    begin();
    put(0, PIT_COMMAND, PIT_SELECT_CHANNEL2 | PIT_LOW_ONLY | PIT_MODE_ONE_SHOT);
    put(0, PORT_B, PORT_B_GATE2 | PORT_B_SPEAKER);
    for (unsigned i = 0; i < 16000; i++)
        put(i * SECOND / 16000, PIT_CHANNEL2, i % 160 < 80 ? 30 : 44);
    assert_in_range(rises(SOUND_RATE / 1000), 96, 101);
}

TEST(a_program_that_only_times_itself_by_channel_2_makes_no_sound)
{
    begin();
    put(0, PORT_B, PORT_B_GATE2);
    assert_false(speaker_is_sounding(&speaker));
}

TEST(a_write_that_is_ahead_of_the_frames_makes_no_click)
{
    begin();
    put(0, PORT_B, PORT_B_GATE2 | PORT_B_SPEAKER);
    pit_write(&pit, PORT_B, 0, SECOND / 100);
    speaker_follow(&speaker, &pit);
    put(SECOND / 10, PORT_B, 0);
    for (unsigned i = 0; i < mixed; i++)
        assert_in_range(abs(frames[i][0]), 0, 12000);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_square_wave_has_its_pitch_and_then_dies_away),
        cmocka_unit_test(pulse_widths_are_heard_as_levels),
        cmocka_unit_test(a_write_that_is_ahead_of_the_frames_makes_no_click),
        cmocka_unit_test(a_program_that_only_times_itself_by_channel_2_makes_no_sound),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
