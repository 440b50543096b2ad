/* The Sound Blaster 16 and its DMA channels. It plays half a second of 1000 Hz, and of 2000 Hz. */
#include <hw/blaster.h>
#include <hw/dma.h>
#include <hw/pit.h>

#include "answers.h"
#include "ticks.h"

#define SAMPLES     0x60000
#define CENTISECOND (PIT_HZ / 100) /* a tick */
#define ONCE        (DMA_MODE_SINGLE | DMA_MODE_FROM_MEMORY)
#define AGAIN       (ONCE | DMA_MODE_AUTOINIT)
#define BYTE_BLOCK  2000 /* a tenth of a second, as is the next */
#define WORD_BLOCK  8820

#define SEND(...) send((const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__}))
#define LENGTH(n) ((n) + 0xffff) % 256, ((n) + 0xffff) / 256 % 256

static volatile uint8_t causes;

static void send(const uint8_t *bytes, unsigned count)
{
    while (count--) {
        for (unsigned i = 0; i < PATIENCE && inb(BLASTER_PORT + BLASTER_WRITE) & DSP_STATUS_FULL;
             i++)
            continue;
        outb(BLASTER_PORT + BLASTER_WRITE, *bytes++);
    }
}

static void answer_dsp(const char *question)
{
    uint8_t bytes[64];
    size_t size = 0;

    wait_ticks(1);
    while (size < sizeof(bytes) && inb(BLASTER_PORT + BLASTER_READ_STATUS) & DSP_STATUS_FULL)
        bytes[size++] = inb(BLASTER_PORT + BLASTER_READ);
    answer_bytes(question, bytes, size);
}

static void reset(void)
{
    outb(BLASTER_PORT + BLASTER_RESET, DSP_RESET_HELD);
    wait_ticks(1);
    outb(BLASTER_PORT + BLASTER_RESET, 0);
}

static uint8_t mixer(uint8_t index)
{
    outb(BLASTER_PORT + BLASTER_MIXER_INDEX, index);
    return inb(BLASTER_PORT + BLASTER_MIXER_DATA);
}

static uint8_t set_mixer(uint8_t index, uint8_t value)
{
    outb(BLASTER_PORT + BLASTER_MIXER_INDEX, index);
    outb(BLASTER_PORT + BLASTER_MIXER_DATA, value);
    return mixer(index);
}

static void end_block(struct interrupt_frame *frame)
{
    uint8_t cause = mixer(MIXER_IRQ_STATUS) & (MIXER_IRQ_8 | MIXER_IRQ_16);

    if (cause & MIXER_IRQ_8)
        inb(BLASTER_PORT + BLASTER_READ_STATUS);
    if (cause & MIXER_IRQ_16)
        inb(BLASTER_PORT + BLASTER_ACK_16);
    causes |= cause;
    count_interrupt(frame);
}

/* Leaves time for an interrupt too many. */
static void answer_interrupts(const char *question)
{
    wait_ticks(30);
    ANSWER(question, "%u IRQ, cause %u", interrupts, causes);
    interrupts = causes = 0;
}

static uint16_t dma_port(unsigned channel, uint8_t index)
{
    return channel < DMA_CHANNELS ? index : DMA_SECOND(index);
}

static void start_dma(unsigned channel, uint8_t mode, uint16_t cycles)
{
    unsigned number = channel % DMA_CHANNELS;

    outb(dma_port(channel, DMA_SINGLE_MASK), DMA_MASK_SET | number);
    outb(dma_port(channel, DMA_CLEAR_FLIP_FLOP), 0);
    outb(dma_port(channel, DMA_MODE), mode | number);
    outb(dma_port(channel, DMA_ADDRESS(number)), 0);
    outb(dma_port(channel, DMA_ADDRESS(number)), 0);
    outb(dma_port(channel, DMA_COUNT(number)), cycles - 1);
    outb(dma_port(channel, DMA_COUNT(number)), (cycles - 1) >> 8);
    outb(DMA_PAGE(channel), SAMPLES >> 16);
    outb(dma_port(channel, DMA_SINGLE_MASK), number);
}

static uint16_t read_counter(unsigned channel, uint8_t index)
{
    outb(dma_port(channel, DMA_CLEAR_FLIP_FLOP), 0);
    uint8_t low = inb(dma_port(channel, index));
    return inb(dma_port(channel, index)) << 8 | low;
}

static void answer_counters(const char *question, unsigned channel)
{
    ANSWER(question, "address %u, count %u",
           read_counter(channel, DMA_ADDRESS(channel % DMA_CHANNELS)),
           read_counter(channel, DMA_COUNT(channel % DMA_CHANNELS)));
}

/* Lets five blocks play, and watches the count meanwhile. */
static void follow(const char *question, unsigned channel, uint8_t exit)
{
    uint32_t start = ticks;
    unsigned moves = 0;

    for (uint16_t last = 0; interrupts < 4 && ticks - start < 200; wait_ticks(1)) {
        uint16_t count = read_counter(channel, DMA_COUNT(channel % DMA_CHANNELS));

        moves += count != last;
        last = count;
    }

    uint32_t time = ticks - start;
    SEND(exit);
    ANSWER(question, "count moves %u, in time %u", moves > 15, time > 33 && time < 47);
}

static void ask_registers(void)
{
    reset();
    answer_dsp("DSP reset");
    SEND(DSP_VERSION);
    answer_dsp("version");
    SEND(DSP_INVERT, 0x5a);
    answer_dsp("inverse");
    SEND(DSP_WRITE_TEST, 0x77, DSP_READ_TEST);
    answer_dsp("test register");
    SEND(DSP_COPYRIGHT);
    answer_dsp("copyright");
    SEND(DSP_SPEAKER_ON, DSP_SPEAKER_STATUS);
    answer_dsp("speaker");

    ANSWER("IRQ and DMA", "%02X %02X", mixer(MIXER_IRQ_SETUP), mixer(MIXER_DMA_SETUP));
    ANSWER("volumes", "%02X %02X", set_mixer(MIXER_PRO_MASTER, 0xdb), set_mixer(MIXER_VOICE, 0xa8));
    ANSWER("master behind the Pro's", "%02X", mixer(MIXER_MASTER));
    set_mixer(MIXER_RESET, 0);

    SEND(DSP_INTERRUPT_8);
    answer_interrupts("8-bit IRQ on request");
    SEND(DSP_INTERRUPT_16);
    answer_interrupts("16-bit IRQ on request");
    reset();
}

static void play_bytes(void)
{
    uint8_t *bytes = pointer_to(SAMPLES);

    for (unsigned i = 0; i < 2 * BYTE_BLOCK; i++)
        bytes[i] = 0x80;
    start_dma(BLASTER_DMA8, ONCE, 2 * BYTE_BLOCK);
    SEND(DSP_TIME_CONSTANT, 256 - 50, DSP_OUTPUT, LENGTH(4));
    answer_interrupts("probe");
    SEND(DSP_OUTPUT, LENGTH(BYTE_BLOCK));
    answer_interrupts("8 bits once");
    answer_counters("8 bits once, 8237", BLASTER_DMA8);

    for (unsigned i = 0; i < 2 * BYTE_BLOCK; i++)
        bytes[i] = i % 20 < 10 ? 0x50 : 0xb0;
    start_dma(BLASTER_DMA8, AGAIN, 2 * BYTE_BLOCK);
    SEND(DSP_BLOCK_SIZE, LENGTH(BYTE_BLOCK), DSP_OUTPUT_AUTO);
    follow("8 bits auto-init, playing", BLASTER_DMA8, DSP_EXIT_AUTO_8);
    answer_interrupts("8 bits auto-init");
    answer_counters("8 bits auto-init, 8237", BLASTER_DMA8);
}

static void play_words(void)
{
    int16_t *words = pointer_to(SAMPLES);

    for (unsigned i = 0; i < 2 * WORD_BLOCK; i++)
        words[i] = i / 2 * 2000 % 44100 < 44100 / 2 ? -9000 : 9000;
    start_dma(BLASTER_DMA16, AGAIN, 2 * WORD_BLOCK);
    SEND(DSP_OUTPUT_RATE, 44100 / 256, 44100 % 256);
    SEND(DSP_TRANSFER_16 | DSP_TRANSFER_AUTO | DSP_TRANSFER_FIFO, DSP_MODE_SIGNED | DSP_MODE_STEREO,
         LENGTH(WORD_BLOCK));
    follow("16 bits auto-init, playing", BLASTER_DMA16, DSP_EXIT_AUTO_16);
    answer_interrupts("16 bits auto-init");
    answer_counters("16 bits auto-init, 8237", BLASTER_DMA16);
}

static int ask(void)
{
    pit_start(PIT_MODE_RATE, CENTISECOND);
    irq_set(IRQ_TIMER, count_tick);
    irq_set(BLASTER_IRQ, end_block);
    enable_interrupts();
    ask_registers();
    play_bytes();
    play_words();
    return 0;
}

void ask_blaster(void)
{
    pmode_run(ask);
}
