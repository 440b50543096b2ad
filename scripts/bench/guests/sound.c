/* Plays, as its argument says. Under -icount the time-stamp counter counts nanoseconds. */
#include <hw/blaster.h>
#include <hw/dma.h>
#include <hw/hda.h>
#include <hw/memory_map.h>
#include <hw/pci.h>
#include <pmode/pmode.h>
#include <string.h>

#include "exits.h"
#include "mark.h"

#define VIDEO       0x10
#define FRAME_BYTES 64000

#define MILLISECOND    1000000ULL
#define SECOND         (1000 * MILLISECOND)
#define SPINS          50000000
#define TICKS          18
#define BEEPS          8
#define STREAM_SECONDS 31

#define FM_PORT      0x388
#define FM_BANK      0x100
#define FM_OPERATORS 22 /* with the gaps between them */
#define FM_VOICES    9
#define FM_KEYS      0xb0
#define FM_KEY_DOWN  0x32
#define FM_KEY_UP    0x12

#define SAMPLES     0x60000
#define BLOCK       0x2000
#define SAMPLE_RATE 44100
#define WAVE_LENGTH 64
#define LEVEL       4000

#define HDA_BAR_ADDRESS 0x8000d810 /* at 00:1B.0 */

static volatile uint32_t ticks;

static void count_tick(__attribute__((unused)) struct interrupt_frame *frame)
{
    ticks++;
}

static void halt_for_ticks(unsigned count)
{
    for (uint32_t start = ticks; ticks - start < count;)
        halt();
}

static void fm_fill(unsigned first, unsigned count, uint8_t value)
{
    for (unsigned index = first; index < first + count; index++) {
        outb(FM_PORT + index / FM_BANK * 2, index);
        outb(FM_PORT + 1, value);
    }
}

/* Notes that hold, with feedback, tremolo and vibrato, and end at once. */
static void tune_voices(void)
{
    static const uint8_t settings[][3] = {{0x20, FM_OPERATORS, 0xe1}, {0x40, FM_OPERATORS, 0x10},
                                          {0x60, FM_OPERATORS, 0xf4}, {0x80, FM_OPERATORS, 0x2f},
                                          {0xc0, FM_VOICES, 0x38},    {0xa0, FM_VOICES, 0x44}};

    fm_fill(FM_BANK + 5, 1, 1); /* NEW, for the second bank */
    for (unsigned i = 0; i < 2 * sizeof(settings) / sizeof(*settings); i++)
        fm_fill(i % 2 * FM_BANK + settings[i / 2][0], settings[i / 2][1], settings[i / 2][2]);
}

static void set_all_keys(uint8_t value)
{
    fm_fill(FM_KEYS, FM_VOICES, value);
    fm_fill(FM_BANK + FM_KEYS, FM_VOICES, value);
}

static void end_block(__attribute__((unused)) struct interrupt_frame *frame)
{
    inb(BLASTER_PORT + BLASTER_ACK_16);
}

static void start_stream(void)
{
    const uint8_t channel = BLASTER_DMA16 % DMA_CHANNELS;
    const uint8_t dma[][2] = {
        {DMA_CLEAR_FLIP_FLOP, 0},
        {DMA_MODE, DMA_MODE_SINGLE | DMA_MODE_AUTOINIT | DMA_MODE_FROM_MEMORY | channel},
        {DMA_ADDRESS(channel), 0},
        {DMA_ADDRESS(channel), 0},
        {DMA_COUNT(channel), (uint8_t)(BLOCK - 1)},
        {DMA_COUNT(channel), (BLOCK - 1) >> 8},
        {DMA_SINGLE_MASK, channel}};
    const uint8_t dsp[] = {DSP_OUTPUT_RATE,
                           SAMPLE_RATE >> 8,
                           (uint8_t)SAMPLE_RATE,
                           DSP_TRANSFER_16 | DSP_TRANSFER_AUTO,
                           DSP_MODE_SIGNED | DSP_MODE_STEREO,
                           (uint8_t)(BLOCK - 1),
                           (BLOCK - 1) >> 8};
    int16_t *samples = pointer_to(SAMPLES);

    for (unsigned i = 0; i < BLOCK; i++)
        samples[i] = i / WAVE_LENGTH % 2 ? LEVEL : -LEVEL;
    irq_set(BLASTER_IRQ, end_block);
    outb(DMA_PAGE(BLASTER_DMA16), SAMPLES >> 16);
    for (unsigned i = 0; i < sizeof(dma) / sizeof(*dma); i++)
        outb(DMA_SECOND(dma[i][0]), dma[i][1]);
    for (unsigned i = 0; i < sizeof(dsp); i++)
        outb(BLASTER_PORT + BLASTER_WRITE, dsp[i]);
}

static void measure(const char *instructions, const char *exits)
{
    halt_for_ticks(TICKS);
    exits_since_last(COUNT_ALL);
    halt_for_ticks(TICKS);
    report(exits, exits_since_last(COUNT_ALL));
    report(instructions, time_to_spin(SPINS));
}

static void cost(void)
{
    measure("before", "before_exits");
    set_all_keys(FM_KEY_DOWN);
    start_stream();
    measure("playing", "playing_exits");
    set_all_keys(FM_KEY_UP);
    outb(BLASTER_PORT + BLASTER_WRITE, DSP_PAUSE_16);
    measure("after", "after_exits");
}

static uint32_t read_stream(enum hda_stream_register offset)
{
    outl(PCI_CONFIG_ADDRESS, HDA_BAR_ADDRESS);

    volatile uint8_t *base = pointer_to(inl(PCI_CONFIG_DATA) & -HDA_ALIGNMENT);
    unsigned first_output = HDA_FIELD(*(volatile uint16_t *)(base + HDA_GCAP), HDA_GCAP_ISS);
    return *(volatile uint32_t *)(base + HDA_STREAM(first_output) + offset);
}

/* Returns how many frames the controller has fetched by then. It must not come round unseen. */
static uint32_t follow_controller(uint64_t time)
{
    static uint32_t last, total;

    for (uint64_t start = read_tsc(); read_tsc() - start < time; time_to_spin(SPINS / 10000)) {
        uint32_t now = read_stream(HDA_SDLPIB);

        total += (now - last) % read_stream(HDA_SDCBL);
        last = now;
    }
    return total / sizeof(int16_t[2]);
}

static void latency(void)
{
    halt_for_ticks(TICKS);

    uint64_t start = read_tsc();
    fm_fill(FM_KEYS, 1, FM_KEY_DOWN);
    while (!(read_stream(HDA_SDCTL) & HDA_RUN) && read_tsc() - start < SECOND)
        continue;
    report("first", read_tsc() - start);
    for (unsigned i = 0; i <= BEEPS; i++) {
        char name[sizeof("beep0")];

        follow_controller(50 * MILLISECOND);
        fm_fill(FM_KEYS, 1, FM_KEY_UP);

        /* Some pauses are long enough for the mixing to stop. */
        uint32_t frame = follow_controller((50 + 37 * i) * MILLISECOND);
        if (i == BEEPS)
            return;
        fm_fill(FM_KEYS, 1, FM_KEY_DOWN);
        snprintf(name, sizeof(name), "beep%u", i);
        report(name, frame);
    }
}

static void stream(void)
{
    uint8_t colour = 0;

    start_stream();
    for (uint64_t start = read_tsc(); read_tsc() - start < STREAM_SECONDS * SECOND;) {
        memset(pointer_to(GRAPHICS_WINDOW), colour++, FRAME_BYTES);
        time_to_spin(SPINS / 100);
    }
}

static void (*work)(void);

static int play(void)
{
    irq_set(IRQ_TIMER, count_tick);
    enable_interrupts();
    tune_voices();
    work();
    return 0;
}

int main(__attribute__((unused)) int count, char **words)
{
    work = !strcmp(words[1], "cost") ? cost : !strcmp(words[1], "latency") ? latency : stream;
    if (work == stream)
        real_interrupt(VIDEO, &(struct real_registers){.al = MODE_256_COLOURS});
    pmode_run(play);
    report("done", 0);
    return 0;
}
