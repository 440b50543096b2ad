/* The chips keep the board's time, whether or not anything can be heard. Silence costs no exit. */
#include "assist/board/sound.h"

#include <hw/blaster.h>

#include "assist/audio/output.h"
#include "assist/board/alarms.h"
#include "assist/board/interrupts.h"
#include "assist/board/irqs.h"
#include "assist/board/isa_dma.h"
#include "assist/board/ports.h"
#include "assist/devices/blaster.h"
#include "assist/devices/opl3/opl3.h"
#include "assist/devices/speaker.h"
#include "resident/notices.h"
#include "text/bytes.h"

#define ADLIB_PORT    0x388
#define FM_PORTS      4
#define BLASTER_PORTS 16
#define BLASTER_ADLIB 8 /* two more ports for the FM chip */

#define MIXING_PERIOD (2 * NANOSECONDS_PER_MILLISECOND)
#define BLOCK_FRAMES  128
/* After a longer absence of the host, the rest is skipped. */
#define MOST_LATE_FRAMES (SOUND_RATE / 4)

static struct memory {
    struct hda hda;
    struct opl3 opl3;
    struct blaster blaster;
    struct speaker speaker;
} * chips;

static bool has_adlib, has_blaster, is_awake;
static uint64_t mixed; /* frames, from time 0 */

/* The speaker follows the PIT, so it has no part in frames that take no time. */
static void mix_block(unsigned count, bool takes_time)
{
    int32_t frames[BLOCK_FRAMES][2];

    memset(frames, 0, count * sizeof(*frames));
    if (opl3_is_sounding(&chips->opl3)) {
        opl3_mix(&chips->opl3, frames, count);
        for (unsigned side = 0; side < 2; side++)
            for (int32_t i = 0, gain = blaster_fm_gain(&chips->blaster, side); i < (int32_t)count;
                 i++)
                frames[i][side] = frames[i][side] * gain / BLASTER_UNITY_GAIN;
    }
    if (blaster_is_busy(&chips->blaster))
        blaster_mix(&chips->blaster, frames, count);
    if (takes_time) {
        speaker_mix(&chips->speaker, mixed, frames, count);
        mixed += count;
    }
    output_write(frames, count);
}

void sound_catch_up(void)
{
    if (!chips)
        return;

    uint64_t now = periods_in(board_time(), SOUND_RATE);
    if (!is_awake || now - mixed > MOST_LATE_FRAMES)
        speaker_skip_to(&chips->speaker, mixed = now);
    while (mixed < now)
        mix_block(lesser(now - mixed, BLOCK_FRAMES), true);
}

static bool is_sounding(void)
{
    return opl3_is_sounding(&chips->opl3) || blaster_is_busy(&chips->blaster) ||
           speaker_is_sounding(&chips->speaker);
}

static void keep_playing(void)
{
    sound_catch_up();
    output_tend();
    for (unsigned count; (count = output_shortfall());)
        mix_block(lesser(count, BLOCK_FRAMES), false);
}

static void mix_in_time(void)
{
    static struct alarm alarm = {.ring = mix_in_time};

    keep_playing();
    is_awake = is_sounding() || !output_is_silent();
    host_does_meanwhile(is_awake ? keep_playing : NULL, MIXING_PERIOD);
    if (is_awake)
        alarm_set(&alarm, board_time() + MIXING_PERIOD);
    else
        output_rest();
}

static void wake_if_sounding(void)
{
    if (!is_awake && is_sounding()) {
        is_awake = true;
        mix_in_time();
    }
}

void sound_follow_speaker(const struct pit *pit)
{
    if (!chips)
        return;
    speaker_follow(&chips->speaker, pit);
    wake_if_sounding();
}

static bool is_fm_port(uint16_t port)
{
    unsigned offset = port - BLASTER_PORT;

    return offset >= BLASTER_PORTS || offset < FM_PORTS || offset / 2 == BLASTER_ADLIB / 2;
}

static uint8_t read_port(uint16_t port)
{
    if (is_fm_port(port))
        return opl3_read(&chips->opl3, port % FM_PORTS, board_time());
    sound_catch_up();
    return blaster_read(&chips->blaster, port % BLASTER_PORTS);
}

static void write_port(uint16_t port, uint8_t value)
{
    sound_catch_up();
    if (is_fm_port(port))
        opl3_write(&chips->opl3, port % FM_PORTS, value, board_time());
    else
        blaster_write(&chips->blaster, port % BLASTER_PORTS, value);
    wake_if_sounding();
}

static bool is_needed(const struct plan *plan)
{
    if (plan->settings.sound == SOUND_NO)
        return false;
    has_adlib = inb(ADLIB_PORT) == PORT_FLOATING;
    has_blaster = inb(BLASTER_PORT + BLASTER_READ_STATUS) == PORT_FLOATING;
    if (has_blaster)
        isa_dma_survey();
    detail("assist: the speaker is %s, the AdLib %s, the Sound Blaster %s",
           plan->machine.has_pit ? "real" : "ours", has_adlib ? "ours" : "real",
           has_blaster ? "ours" : "real");
    return true;
}

static void start(struct handoff *handoff, void *memory)
{
    static const struct port_device adlib = {ADLIB_PORT, ADLIB_PORT + FM_PORTS - 1,
                                             .read = read_port, write_port};
    static const struct port_device blaster = {BLASTER_PORT, BLASTER_PORT + BLASTER_PORTS - 1,
                                               .read = read_port, write_port};

    handoff->beeps = true;
    chips = memory;
    is_awake = false;
    host_does_meanwhile(NULL, 0);
    output_start(&chips->hda, handoff->hardware.serial_port);
    chips->speaker = (struct speaker){0};
    opl3_reset(&chips->opl3);
    chips->blaster =
        (struct blaster){.irq = {irq_set, BLASTER_IRQ, false}, .read_dma = isa_dma_read};
    blaster_reset(&chips->blaster);
    if (has_adlib)
        ports_claim(&adlib);
    if (!has_blaster)
        return;
    ports_claim(&blaster);
    isa_dma_start(BLASTER_DMA8);
    isa_dma_start(BLASTER_DMA16);
    isa_dma_before_access(sound_catch_up);
}

const struct part sound_part = {is_needed, sizeof(struct memory), .start = start};
