/* A frame is the share of its time that the output is high, so pulse widths are heard as levels. */
#include "assist/devices/speaker.h"

#include <hw/pit.h>

#include "numbers.h"

#define SPEAKER_COUNTER 2
#define FULL_LEVEL      12000
#define SETTLING_SHIFT  8 /* what is below 30 Hz is lost */
#define SETTLING_FRAMES (SOUND_RATE / 10)

static uint64_t clock_at(uint64_t frame)
{
    return frame * PIT_HZ / SOUND_RATE;
}

static void run_until(struct speaker *speaker, uint64_t clock)
{
    if (clock <= speaker->clock)
        return;

    uint32_t pulses = clock - speaker->clock;
    if (speaker->counter.loads_next) {
        pit_counter_run(&speaker->counter, 1);
        pulses--;
    }
    if (speaker->is_connected)
        speaker->high += pit_counter_high_pulses(&speaker->counter, pulses);
    pit_counter_run(&speaker->counter, pulses);
    speaker->clock = clock;
}

void speaker_follow(struct speaker *speaker, const struct pit *pit)
{
    run_until(speaker, pit->clock);
    speaker->counter = pit->counters[SPEAKER_COUNTER];
    if (speaker->is_connected || pit->port_b & PORT_B_SPEAKER)
        speaker->to_settle = SETTLING_FRAMES;
    speaker->is_connected = pit->port_b & PORT_B_SPEAKER;
}

void speaker_skip_to(struct speaker *speaker, uint64_t frame)
{
    speaker->clock = clock_at(frame);
    speaker->high = 0;
}

bool speaker_is_sounding(const struct speaker *speaker)
{
    return speaker->to_settle;
}

void speaker_mix(struct speaker *speaker, uint64_t first, int32_t (*frames)[2], unsigned count)
{
    unsigned done = 0;

    for (; done < count && speaker->to_settle; done++) {
        uint64_t start = clock_at(first + done), end = clock_at(first + done + 1);

        run_until(speaker, end);

        /* A write that came late has run the counter past this frame. */
        uint32_t length = end - start, high = lesser(speaker->high, length);
        int32_t level = high * FULL_LEVEL / length - (speaker->rest >> SETTLING_SHIFT);

        speaker->rest += level;
        speaker->high -= high;
        frames[done][0] += level;
        frames[done][1] += level;
        if (!speaker->is_connected || !pit_counter_makes_wave(&speaker->counter))
            speaker->to_settle--;
    }
    if (done < count)
        speaker_skip_to(speaker, first + count);
}
