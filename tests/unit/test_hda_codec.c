/* The walk of HD Audio codecs, judged by what would come out of their pins. */
#include "assist/devices/hda_codec.h"
#include "codec_shapes.h"
#include "expect.h"

#define MODERATE (-12 * 4)

/* For the shapes that are made up. */
#define DAC      .caps = 0x00000d, .out_amp = 0x34040
#define MIXER    .caps = 0x20010b, .in_amp = 0x80000000
#define SELECTOR .caps = 0x300101
#define SPEAKER  .caps = 0x400101, .pin_caps = 0x10, .config = 0x90170110

static struct fake_codec codec, other;
static struct fake_codec *addresses[HDA_MAX_CODECS] = {[0] = &codec, [14] = &other};
static struct hda_codecs codecs;

static const char *start_link(uint16_t present)
{
    codecs = (struct hda_codecs){fake_codec_send, addresses, .answering = present};
    return hda_codecs_start(&codecs);
}

static const char *start(const struct widget_shape *shapes)
{
    fake_codec_reset(&codec, shapes);
    return start_link(1);
}

/* Pins are given as the characters of a string. */
static void expect_heard(const char *pins)
{
    for (unsigned node = FAKE_GROUP + 1; node < codec.end; node++) {
        if (strchr(pins, node))
            assert_int_equal(fake_codec_level(&codec, node), MODERATE);
        else
            assert_int_equal(codec.nodes[node].control, 0);
    }
}

static void plug(unsigned pin, bool is_plugged)
{
    codec.nodes[pin].is_plugged = is_plugged;
    hda_codecs_follow_jacks(&codecs);
}

TEST(real_codecs_play_everywhere_until_a_headphone_is_plugged_in)
{
    static const struct {
        const struct widget_shape *shapes;
        unsigned jack;
        const char *outputs;
    } machines[] = {
        {alc269, 0x21, "\x14\x21"},        {alc887, 0x1b, "\x14\x1b"}, {cx20590, 0x19, "\x19\x1f"},
        {idt92hd91, 0x0b, "\x0b\x0d\x0f"}, {ad1984, 0x11, "\x11\x12"},
    };

    for (unsigned i = 0; i < COUNT_OF(machines); i++) {
        assert_null(start(machines[i].shapes));
        assert_in_range(codec.verbs, 1, 200);
        expect_heard(machines[i].outputs);
        plug(machines[i].jack, true);
        expect_heard((char[]){machines[i].jack, 0});
        assert_int_equal(codec.nodes[machines[i].jack].control, 0xc0);
        plug(machines[i].jack, false);
        expect_heard(machines[i].outputs);
    }
}

TEST(a_headphone_that_is_in_from_the_start_is_preferred_and_then_nothing_is_set)
{
    fake_codec_reset(&codec, alc269);
    codec.nodes[0x21].is_plugged = true;
    assert_null(start_link(1));
    expect_heard("\x21");
    codec.sets = 0;
    hda_codecs_follow_jacks(&codecs);
    assert_int_equal(codec.sets, 0);
}

TEST(a_line_silences_the_speaker_and_a_headphone_both)
{
    assert_null(start(idt92hd91));
    plug(0x0f, true);
    expect_heard("\x0b\x0f");
    plug(0x0b, true);
    expect_heard("\x0b");
}

TEST(a_jack_whose_switch_is_not_wired_is_not_believed)
{
    fake_codec_reset(&codec, alc269);
    codec.nodes[0x21].shape.config |= HDA_CONFIG_NO_PRESENCE;
    assert_null(start_link(1));
    plug(0x21, true);
    expect_heard("\x14\x21");
}

TEST(eapd_is_set_on_pins_that_do_not_play)
{
    assert_null(start(cx20590));
    assert_int_equal(codec.nodes[0x1b].eapd, 2);
    assert_int_equal(codec.nodes[0x1d].eapd, 2);
}

TEST(hdmi_and_modems_are_no_outputs_and_hide_none)
{
    assert_says(start(intel_hdmi), "analog output");
    fake_codec_reset(&other, alc269);
    other.is_modem = true;
    assert_says(start_link(1 << 14), "analog output");
    assert_int_equal(other.sets, 0);
    other.is_modem = false;
    assert_null(start_link(1 << 14 | 1));
    assert_int_equal(fake_codec_level(&other, 0x14), MODERATE);
}

TEST(a_codec_that_dies_at_any_verb_is_waited_for_once_and_hides_no_other)
{
    assert_says(start_link(0), "no codec answers");
    assert_null(start(alc887));
    for (unsigned verbs = codec.verbs, last = 0; last < verbs; last++) {
        fake_codec_reset(&codec, alc887);
        codec.dies_after = last;
        assert_says(start_link(1), "no codec answers");

        fake_codec_reset(&codec, alc887);
        fake_codec_reset(&other, alc269);
        codec.dies_after = last;
        assert_null(start_link(1 << 14 | 1));
        hda_codecs_follow_jacks(&codecs);
        assert_int_equal(codec.verbs, last + 1);
        assert_int_equal(fake_codec_level(&other, 0x14), MODERATE);
    }
}

TEST(ranges_count_as_their_members_in_short_and_long_lists)
{
    static const struct widget_shape shapes[] = {
        {0x06, DAC},
        {0x10, SELECTOR, .inputs = {0x20, 0x21, 0x22, 0x23, 0x03, 0x80 | 0x08}},
        {0x11, MIXER, .inputs = {0x106, 0x0d, 0x8000 | 0x12}, .has_long_list = true},
        {0x14, SPEAKER, .inputs = {0x11}},
        {0},
    };

    assert_null(start(shapes));
    expect_heard("\x14");
    assert_int_equal(codec.nodes[0x10].selected, 7);
}

TEST(a_loop_is_left_by_its_exit_or_given_up)
{
    struct widget_shape shapes[] = {
        {2, DAC},
        {3, MIXER, .inputs = {3, 6, 4}},
        {4, SELECTOR, .inputs = {3, 5}},
        {5, SELECTOR, .inputs = {4, 3, 2}},
        {6, SPEAKER, .inputs = {6, 3}},
        {0},
    };

    assert_null(start(shapes));
    expect_heard("\x06");
    shapes[3].inputs[2] = 0;
    assert_says(start(shapes), "analog output");
}

TEST(attenuation_is_shared_out_and_nothing_is_boosted)
{
    static const struct widget_shape shapes[] = {
        {2, 0x00000d, .out_amp = 0x030808},                 /* -8 to 0 dB */
        {3, 0x30010d, .inputs = {2}, .out_amp = 0x270300},  /* 0 to 30 */
        {4, 0x20010b, .inputs = {3}, .in_amp = 0x80031f17}, /* -23 to 8 */
        {5, SPEAKER, .inputs = {4}},
        {0},
    };

    assert_null(start(shapes));
    expect_heard("\x05");
    assert_int_equal(codec.nodes[2].out_amp, 4);
    assert_int_equal(codec.nodes[3].out_amp, 0);
}

TEST(in_random_graphs_the_walk_ends_and_every_output_is_heard)
{
    static const struct widget_shape kinds[] = {
        {0, DAC}, {0, MIXER}, {0, MIXER}, {0, SELECTOR}, {0, SELECTOR}, {0, SELECTOR}, {0, SPEAKER},
    };
    static struct widget_shape shapes[FAKE_NODES];
    uint64_t seed = 1;
    unsigned heard = 0;

    for (unsigned round = 0; round < 2000; round++) {
        unsigned count = 1 + random_below(&seed, FAKE_NODES - 2);

        memset(shapes, 0, sizeof(shapes));
        for (unsigned i = 0; i < count; i++) {
            shapes[i] = kinds[random_below(&seed, COUNT_OF(kinds))];
            shapes[i].node = i + 2;
            shapes[i].has_long_list = random_below(&seed, 2);
            for (unsigned left = random_below(&seed, 6); left--;)
                shapes[i].inputs[left] = 1 + random_below(&seed, count + 1);
        }
        start(shapes);
        for (unsigned i = 0; i < codecs.output_count; i++, heard++)
            assert_int_equal(fake_codec_level(&codec, codecs.outputs[i].pin), MODERATE);
    }
    assert_true(heard > 5000);
}

static uint64_t babble_seed = 1;

/* Mostly with what keeps a walk going: audio groups of analog widgets, wired to one another. */
static bool babble(void *count, uint32_t command, uint32_t *response)
{
    ++*(unsigned *)count;
    *response = random_below(&babble_seed, UINT32_MAX);
    if (!random_below(&babble_seed, 8))
        return true;
    if ((command & 0xfffff) == (HDA_GET_PARAMETER | HDA_FUNCTION_GROUP_TYPE))
        *response = HDA_GROUP_AUDIO;
    if ((command & 0xfffff) == (HDA_GET_PARAMETER | HDA_SUBORDINATE_NODES))
        *response &= 0x000300ff;
    if ((command & 0xfffff) == (HDA_GET_PARAMETER | HDA_WIDGET_CAPS))
        *response = (*response & 0x40f) | 0x100 | random_below(&babble_seed, 5) << 20;
    if ((command & 0xfffff) == HDA_GET_CONFIG_DEFAULT)
        *response &= ~0x00c00000;
    return true;
}

TEST(a_codec_that_babbles_gets_a_bounded_number_of_verbs)
{
    for (unsigned round = 0; round < 2000; round++) {
        unsigned count = 0;

        codecs = (struct hda_codecs){babble, &count, .answering = 1};
        hda_codecs_start(&codecs);
        assert_in_range(count, 1, HDA_MOST_VERBS + 3 * HDA_MAX_OUTPUTS);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(real_codecs_play_everywhere_until_a_headphone_is_plugged_in),
        cmocka_unit_test(
            a_headphone_that_is_in_from_the_start_is_preferred_and_then_nothing_is_set),
        cmocka_unit_test(a_line_silences_the_speaker_and_a_headphone_both),
        cmocka_unit_test(a_jack_whose_switch_is_not_wired_is_not_believed),
        cmocka_unit_test(eapd_is_set_on_pins_that_do_not_play),
        cmocka_unit_test(hdmi_and_modems_are_no_outputs_and_hide_none),
        cmocka_unit_test(a_codec_that_dies_at_any_verb_is_waited_for_once_and_hides_no_other),
        cmocka_unit_test(ranges_count_as_their_members_in_short_and_long_lists),
        cmocka_unit_test(a_loop_is_left_by_its_exit_or_given_up),
        cmocka_unit_test(attenuation_is_shared_out_and_nothing_is_boosted),
        cmocka_unit_test(in_random_graphs_the_walk_ends_and_every_output_is_heard),
        cmocka_unit_test(a_codec_that_babbles_gets_a_bounded_number_of_verbs),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
