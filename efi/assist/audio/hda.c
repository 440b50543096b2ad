#include "assist/audio/hda.h"

#include "numbers.h"
#include "resident/chips/mmio.h"
#include "resident/chips/stopwatch.h"
#include "text/bytes.h"

#define CACHE_LINE 64
#define STATE_BITS (HDA_CRST | HDA_SRST | HDA_RUN | HDA_CORBRUN | HDA_RIRBDMAEN)

/* Times are in microseconds. */
#define POLL_TIME      10
#define POLLS_IN(time) ((time) / POLL_TIME)
#define RESET_POLLS    POLLS_IN(100000)
#define ENGINE_POLLS   POLLS_IN(1000)
#define VERB_POLLS     POLLS_IN(20000) /* a response usually takes two frames of the link */
#define START_POLLS    POLLS_IN(250000)
#define RESET_TIME     500  /* the codecs' PLLs need 100 */
#define WAKING_TIME    1000 /* and the codecs over 500 to ask for their addresses */

/* A register is accessed at its own width: a neighbour may have bits that a 1 clears. */
static uint8_t read8(uint64_t address)
{
    return *(volatile uint8_t *)(uintptr_t)address;
}

static uint16_t read16(uint64_t address)
{
    return *(volatile uint16_t *)(uintptr_t)address;
}

static void write8(uint64_t address, uint8_t value)
{
    *(volatile uint8_t *)(uintptr_t)address = value;
}

static void write16(uint64_t address, uint16_t value)
{
    *(volatile uint16_t *)(uintptr_t)address = value;
}

/* Whether the controller snoops is up to the chipset's own registers, so assume that it does not.
 */
static void flush(const volatile void *start, size_t size)
{
    uintptr_t end = (uintptr_t)start + size;

    for (uintptr_t line = align_down((uintptr_t)start, CACHE_LINE); line < end; line += CACHE_LINE)
        __asm__ volatile("clflush (%0)" : : "r"(line) : "memory");
    __asm__ volatile("mfence" ::: "memory");
}

/* Writes a control byte, and waits until the bits that start and reset have followed. */
static bool settle(uint64_t address, uint8_t value, unsigned polls)
{
    write8(address, value);
    for (; (read8(address) ^ value) & STATE_BITS; polls--) {
        if (!polls)
            return false;
        delay_microseconds(POLL_TIME);
    }
    return true;
}

static bool send_verb(void *link, uint32_t command, uint32_t *response)
{
    struct hda *hda = link;
    uint64_t base = hda->registers;
    uint8_t entry = read16(base + HDA_CORBWP) + 1, seen = read16(base + HDA_RIRBWP);

    hda->corb[entry] = command;
    flush(&hda->corb[entry], sizeof(command));
    /* QEMU takes no more verbs after RINTCNT responses, until RINTFL is cleared. */
    write8(base + HDA_RIRBSTS, HDA_RINTFL | HDA_RIRBOIS);
    write16(base + HDA_CORBWP, entry);
    for (unsigned i = 0; i < VERB_POLLS && hda->polls_left; i++, hda->polls_left--) {
        if (seen == (uint8_t)read16(base + HDA_RIRBWP)) {
            delay_microseconds(POLL_TIME);
            continue;
        }

        const volatile struct hda_response *next = &hda->rirb[++seen];
        flush(next, sizeof(*next));
        *response = next->value;
        /* It may be a late one, from a codec that was given up. */
        if ((next->extended & (HDA_RESPONSE_CODEC | HDA_RESPONSE_UNSOL)) ==
            HDA_FIELD(command, HDA_CAD))
            return true;
    }
    return false;
}

static bool reset(uint64_t base)
{
    write16(base + HDA_STATESTS, HDA_SDIWAKE); /* which outlives the reset */
    if (!settle(base + HDA_GCTL, 0, RESET_POLLS))
        return false;
    delay_microseconds(RESET_TIME);
    if (!settle(base + HDA_GCTL, HDA_CRST, RESET_POLLS))
        return false;
    delay_microseconds(WAKING_TIME);
    return true;
}

/* Some controllers never show that CORBRPRST has taken, so a wait for it may run out. */
static void set_corb_reset(uint64_t base, uint16_t value)
{
    write16(base + HDA_CORBRP, value);
    for (unsigned i = 0; i < ENGINE_POLLS && read16(base + HDA_CORBRP) != value; i++)
        delay_microseconds(POLL_TIME);
}

static void start_verbs(const struct hda *hda)
{
    uint64_t base = hda->registers;

    mmio_write(base + HDA_CORBLBASE, (uintptr_t)hda->corb);
    mmio_write(base + HDA_CORBUBASE, 0);
    write8(base + HDA_CORBSIZE, HDA_256_ENTRIES);
    write16(base + HDA_CORBWP, 0);
    set_corb_reset(base, HDA_CORBRPRST);
    set_corb_reset(base, 0);
    settle(base + HDA_CORBCTL, HDA_CORBRUN, ENGINE_POLLS);

    mmio_write(base + HDA_RIRBLBASE, (uintptr_t)hda->rirb);
    mmio_write(base + HDA_RIRBUBASE, 0);
    write8(base + HDA_RIRBSIZE, HDA_256_ENTRIES);
    write16(base + HDA_RIRBWP, HDA_RIRBWPRST);
    write16(base + HDA_RINTCNT, 1);
    /* QEMU sets RINTFL only with RINTCTL. No interrupt comes of it while INTCTL is 0. */
    settle(base + HDA_RIRBCTL, HDA_RIRBDMAEN | HDA_RINTCTL, ENGINE_POLLS);
}

static bool start_stream(const struct hda *hda)
{
    uint64_t stream = hda->registers + hda->stream;

    settle(stream + HDA_SDCTL, HDA_SRST, ENGINE_POLLS); /* which may clear itself */
    settle(stream + HDA_SDCTL, 0, ENGINE_POLLS);
    write8(stream + HDA_SDCTL_HIGH, HDA_OUR_STREAM);
    mmio_write(stream + HDA_SDCBL, sizeof(hda->ring));
    write16(stream + HDA_SDFMT, HDA_OUR_FORMAT);
    write16(stream + HDA_SDLVI, HDA_RING_BUFFERS - 1);
    mmio_write(stream + HDA_SDBDPL, (uintptr_t)hda->bdl);
    mmio_write(stream + HDA_SDBDPU, 0);
    return settle(stream + HDA_SDCTL, HDA_RUN, ENGINE_POLLS);
}

static void prepare_memory(struct hda *hda)
{
    const uint32_t length = sizeof(hda->ring) / HDA_RING_BUFFERS;

    memset(hda, 0, offsetof(struct hda, registers));
    for (unsigned i = 0; i < HDA_RING_BUFFERS; i++) {
        hda->bdl[i].address = (uintptr_t)hda->ring + i * length;
        hda->bdl[i].length = length;
    }
    flush(hda, sizeof(*hda));
}

bool hda_is_untouched(uint64_t registers)
{
    if (read8(registers + HDA_CORBCTL) & HDA_CORBRUN ||
        read8(registers + HDA_RIRBCTL) & HDA_RIRBDMAEN)
        return false;

    unsigned caps = read16(registers + HDA_GCAP);
    unsigned streams = HDA_FIELD(caps, HDA_GCAP_ISS) + HDA_FIELD(caps, HDA_GCAP_OSS) +
                       HDA_FIELD(caps, HDA_GCAP_BSS);
    for (unsigned i = 0; i < streams; i++)
        if (read8(registers + HDA_STREAM(i) + HDA_SDCTL) & HDA_RUN)
            return false;
    return true;
}

const char *hda_start(struct hda *hda)
{
    uint64_t base = hda->registers;

    if (!reset(base))
        return "the controller does not reset";

    unsigned caps = read16(base + HDA_GCAP);
    if (!(caps & HDA_GCAP_OSS))
        return "the controller has no output stream";
    hda->stream = HDA_STREAM(HDA_FIELD(caps, HDA_GCAP_ISS));
    hda->polls_left = START_POLLS;
    hda->codecs = (struct hda_codecs){
        .send = send_verb, .link = hda, .answering = read16(base + HDA_STATESTS) & HDA_SDIWAKE};
    prepare_memory(hda);
    start_verbs(hda);

    const char *fault = hda_codecs_start(&hda->codecs);
    if (!fault && !start_stream(hda))
        fault = "the stream does not start";
    if (fault)
        hda_stop(hda);
    return fault;
}

unsigned hda_position(const struct hda *hda)
{
    return mmio_read(hda->registers + hda->stream + HDA_SDLPIB) / sizeof(*hda->ring) %
           HDA_RING_FRAMES;
}

void hda_written(const struct hda *hda, unsigned first, unsigned count)
{
    flush(hda->ring + first, count * sizeof(*hda->ring));
}

/* A reset makes the addresses 0; with decoding off they read as all ones. */
bool hda_is_ours(const struct hda *hda)
{
    uint64_t base = hda->registers, stream = base + hda->stream;

    return mmio_read(base + HDA_CORBLBASE) == (uintptr_t)hda->corb &&
           mmio_read(stream + HDA_SDBDPL) == (uintptr_t)hda->bdl &&
           read8(base + HDA_CORBCTL) & HDA_CORBRUN && read8(stream + HDA_SDCTL) & HDA_RUN;
}

void hda_follow_jack(struct hda *hda)
{
    hda->polls_left = 2 * VERB_POLLS; /* one codec may fall silent without the others */
    hda_codecs_follow_jacks(&hda->codecs);
}

/* The engines must have stopped before the reset. */
void hda_stop(struct hda *hda)
{
    uint64_t base = hda->registers;

    settle(base + hda->stream + HDA_SDCTL, 0, ENGINE_POLLS);
    settle(base + HDA_CORBCTL, 0, ENGINE_POLLS);
    settle(base + HDA_RIRBCTL, 0, ENGINE_POLLS);
    settle(base + HDA_GCTL, 0, RESET_POLLS);
}
