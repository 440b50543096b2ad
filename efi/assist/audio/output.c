/* Frames go into the ring a little ahead of the controller, whose clock is not quite the board's.
 */
#include "assist/audio/output.h"

#include <hw/pci.h>

#include "assist/board/pci_config.h"
#include "assist/devices/sound_rate.h"
#include "numbers.h"
#include "resident/chips/serial.h"
#include "text/bytes.h"

#define FRAMES_IN(milliseconds) ((milliseconds)*SOUND_RATE / 1000)
#define USUAL_LEAD              FRAMES_IN(22)
#define LEAD_LEEWAY             FRAMES_IN(8) /* beyond it, a frame is dropped or repeated now and then */
#define LEAST_LEAD              FRAMES_IN(12)
#define MOST_LEAD               FRAMES_IN(60)
#define JACK_FRAMES             FRAMES_IN(1000)

static struct {
    uint64_t registers;
    uint16_t place;
} controllers[MAX_AUDIO_CONTROLLERS];
static unsigned controller_count;

static enum {
    UNTRIED,
    RESTING,
    PLAYING,
    GONE
} state;
static struct hda *hda;
static uint16_t log_port;
static unsigned next, flushed, played; /* places in the ring */
static unsigned silent_frames, since_jack;

void output_add_controller(uint16_t place, uint64_t registers)
{
    if (controller_count < MAX_AUDIO_CONTROLLERS) {
        controllers[controller_count].place = place;
        controllers[controller_count++].registers = registers;
    }
}

void output_start(struct hda *memory, uint16_t serial_port)
{
    if (state == PLAYING || state == RESTING) {
        if (hda_is_ours(hda))
            hda_stop(hda);
        state = GONE;
    }
    hda = memory;
    log_port = serial_port;
}

/* The screen is the payload's by now. */
static void give_up(const char *cause)
{
    serial_print(log_port, "\ndownshift: nothing is heard: ");
    serial_print(log_port, cause);
    serial_print(log_port, "\n");
    state = GONE;
}

static const char *try_controller(uint16_t place, uint64_t registers)
{
    uint16_t command = pci_real_read(place, PCI_REGISTER_COMMAND, sizeof(command));

    if (!(command & PCI_COMMAND_MEMORY) || !hda_is_untouched(registers))
        return "the payload has HD Audio";
    pci_real_write(place, PCI_REGISTER_COMMAND, sizeof(command), command | PCI_COMMAND_BUS_MASTER);
    hda->registers = registers;
    return hda_start(hda);
}

static void take_controller(void)
{
    const char *fault = "there is no HD Audio controller";

    state = GONE;
    for (unsigned i = 0; i < controller_count && state == GONE; i++)
        if (!(fault = try_controller(controllers[i].place, controllers[i].registers)))
            state = RESTING;
    if (fault)
        give_up(fault);
}

static unsigned distance(unsigned from, unsigned to)
{
    return (to - from) % HDA_RING_FRAMES;
}

static void flush(unsigned from, unsigned to)
{
    if (to < from)
        hda_written(hda, from, HDA_RING_FRAMES - from);
    hda_written(hda, to < from ? 0 : from, to < from ? to : to - from);
}

static void begin_ahead(void)
{
    played = hda_position(hda);
    flushed = next = (played + USUAL_LEAD) % HDA_RING_FRAMES;
    state = PLAYING;
}

static void put_frame(int16_t left, int16_t right)
{
    hda->ring[next][0] = left;
    hda->ring[next][1] = right;
    next = (next + 1) % HDA_RING_FRAMES;
}

static int16_t clipped(int32_t level)
{
    return level > INT16_MAX ? INT16_MAX : level < INT16_MIN ? INT16_MIN : level;
}

void output_write(int32_t (*frames)[2], unsigned count)
{
    for (; count && state != GONE; count--, frames++) {
        bool is_silent = !((*frames)[0] | (*frames)[1]);

        if (state == UNTRIED && !is_silent)
            take_controller();
        if (state == RESTING && !is_silent)
            begin_ahead();
        if (state != PLAYING)
            continue;
        silent_frames = is_silent ? silent_frames + 1 : 0;
        put_frame(clipped((*frames)[0]), clipped((*frames)[1]));
    }
}

/* Should the host stay away, the ring then comes round to silence and not to old sound. */
static void wipe_played(void)
{
    unsigned from = played, position = hda_position(hda);

    for (; played != position; played = (played + 1) % HDA_RING_FRAMES)
        hda->ring[played][0] = hda->ring[played][1] = 0;
    flush(from, played);
}

static void wipe_all(void)
{
    memset(hda->ring, 0, sizeof(hda->ring));
    hda_written(hda, 0, HDA_RING_FRAMES);
}

static void keep_lead(void)
{
    unsigned lead = distance(played, next), last = distance(1, next);

    if (lead > MOST_LEAD) { /* or it has been overtaken */
        wipe_all();
        begin_ahead();
    } else if (lead < USUAL_LEAD - LEAD_LEEWAY) {
        put_frame(hda->ring[last][0], hda->ring[last][1]);
    } else if (lead > USUAL_LEAD + LEAD_LEEWAY) {
        flushed = next = last;
    }
}

void output_tend(void)
{
    if (state != PLAYING)
        return;
    if (!hda_is_ours(hda)) {
        wipe_all(); /* the stream may still be running */
        give_up("the payload has taken over HD Audio");
        return;
    }
    flush(flushed, next);
    since_jack += distance(flushed, next);
    flushed = next;
    wipe_played();
    keep_lead();
    if (since_jack >= JACK_FRAMES) {
        since_jack = 0;
        hda_follow_jack(hda);
    }
}

unsigned output_shortfall(void)
{
    unsigned lead = distance(played, next);

    return state == PLAYING && lead < LEAST_LEAD ? LEAST_LEAD - lead : 0;
}

bool output_is_silent(void)
{
    return state != PLAYING || silent_frames >= HDA_RING_FRAMES;
}

void output_rest(void)
{
    if (state == PLAYING)
        state = RESTING;
}
