/* The Sound Blaster's ports, and the DSP's commands. */
#include <x86/io.h>

#include "assist/devices/blaster_parts.h"
#include "numbers.h"
#include "text/bytes.h"
#include "time_units.h"

#define VERSION_MAJOR 4
#define VERSION_MINOR 5
#define COPYRIGHT     "COPYRIGHT (C) CREATIVE TECHNOLOGY LTD, 1992."

#define FIRST_RATE       11025
#define FIRST_BLOCK_SIZE 2048
#define STATUS_EMPTY     (PORT_FLOATING & ~DSP_STATUS_FULL)
#define POLLS_TO_A_BUSY  8

#define FIRST_RESPONSE 0xaa
#define FIRST_KEY      0x96
#define KEY_ROTATION   2

_Static_assert(sizeof(COPYRIGHT) <= sizeof((struct blaster_dsp){0}.answer), "the longest answer");

enum {
    HAS_LENGTH = 1, /* or else it goes by DSP_BLOCK_SIZE */
    AUTO = 2,
    INPUT = 4,
    REFERENCE = 8,
};

/* On this card the high-speed modes are like the others, and go on taking commands. */
static const struct old_transfer {
    uint8_t command, format, flags;
} old_transfers[] = {
    {DSP_OUTPUT, BLASTER_PCM8, HAS_LENGTH},
    {DSP_OUTPUT_ALIAS, BLASTER_PCM8, HAS_LENGTH},
    {DSP_OUTPUT_AUTO, BLASTER_PCM8, AUTO},
    {DSP_FAST_OUTPUT, BLASTER_PCM8, 0},
    {DSP_FAST_OUTPUT_AUTO, BLASTER_PCM8, AUTO},
    {DSP_INPUT, BLASTER_PCM8, INPUT | HAS_LENGTH},
    {DSP_INPUT_AUTO, BLASTER_PCM8, INPUT | AUTO},
    {DSP_FAST_INPUT, BLASTER_PCM8, INPUT},
    {DSP_FAST_INPUT_AUTO, BLASTER_PCM8, INPUT | AUTO},
    {DSP_ADPCM2, BLASTER_ADPCM2, HAS_LENGTH},
    {DSP_ADPCM2_REF, BLASTER_ADPCM2, REFERENCE | HAS_LENGTH},
    {DSP_ADPCM2_AUTO, BLASTER_ADPCM2, REFERENCE | AUTO},
    {DSP_ADPCM3, BLASTER_ADPCM3, HAS_LENGTH},
    {DSP_ADPCM3_REF, BLASTER_ADPCM3, REFERENCE | HAS_LENGTH},
    {DSP_ADPCM3_AUTO, BLASTER_ADPCM3, REFERENCE | AUTO},
    {DSP_ADPCM4, BLASTER_ADPCM4, HAS_LENGTH},
    {DSP_ADPCM4_REF, BLASTER_ADPCM4, REFERENCE | HAS_LENGTH},
    {DSP_ADPCM4_AUTO, BLASTER_ADPCM4, REFERENCE | AUTO},
    {DSP_SILENCE, BLASTER_SILENCE, HAS_LENGTH},
};

static const struct old_transfer *old_transfer_of(uint8_t command)
{
    for (size_t i = 0; i < COUNT_OF(old_transfers); i++)
        if (old_transfers[i].command == command)
            return &old_transfers[i];
    return NULL;
}

static bool is_new_transfer(uint8_t command)
{
    return command >= DSP_TRANSFER_16 && command <= (DSP_TRANSFER_8 | DSP_TRANSFER_BITS);
}

static unsigned parameters_of(uint8_t command)
{
    const struct old_transfer *old = old_transfer_of(command);

    if (old)
        return old->flags & HAS_LENGTH ? 2 : 0;
    switch (command) {
    case DSP_CSP_MODE:
    case DSP_CSP_VERSION:
    case DSP_CSP_READ:
    case DSP_DIRECT_OUTPUT:
    case DSP_MIDI_OUTPUT:
    case DSP_TIME_CONSTANT:
    case DSP_INVERT:
    case DSP_CHALLENGE:
    case DSP_WRITE_TEST:
    case DSP_READ_MEMORY:
        return 1;
    case DSP_CSP_PARAMETER:
    case DSP_CSP_WRITE:
    case DSP_OUTPUT_RATE:
    case DSP_INPUT_RATE:
    case DSP_BLOCK_SIZE:
        return 2;
    default:
        return is_new_transfer(command) ? 3 : 0;
    }
}

static uint32_t length_at(const uint8_t *bytes)
{
    return (bytes[1] << BYTE_BITS | bytes[0]) + 1;
}

static void start_old_transfer(struct blaster *blaster, const struct old_transfer *old)
{
    struct blaster_dsp *dsp = &blaster->dsp;
    bool is_stereo = old->format == BLASTER_PCM8 && !(old->flags & INPUT) &&
                     blaster->mixer[MIXER_PRO_OUTPUT] & MIXER_PRO_STEREO;

    blaster_start(blaster,
                  (struct blaster_mode){.format = old->format,
                                        .is_auto = old->flags & AUTO,
                                        .is_input = old->flags & INPUT,
                                        .is_stereo = is_stereo,
                                        .shares_rate = is_stereo,
                                        .needs_reference = old->flags & REFERENCE},
                  old->flags & HAS_LENGTH ? length_at(&dsp->command[1]) : dsp->block_size);
}

static void start_new_transfer(struct blaster *blaster)
{
    const uint8_t *command = blaster->dsp.command;
    uint32_t length = length_at(&command[2]);

    if (command[0] & DSP_TRANSFER_AUTO)
        blaster->dsp.block_size = length;
    blaster_start(
        blaster,
        (struct blaster_mode){.format = command[0] < DSP_TRANSFER_8 ? BLASTER_PCM16 : BLASTER_PCM8,
                              .is_auto = command[0] & DSP_TRANSFER_AUTO,
                              .is_input = command[0] & DSP_TRANSFER_INPUT,
                              .is_signed = command[1] & DSP_MODE_SIGNED,
                              .is_stereo = command[1] & DSP_MODE_STEREO},
        length);
}

/* It replaces one that was not read, so a careless driver does not fall out of step. */
static void answer(struct blaster_dsp *dsp, uint8_t byte)
{
    dsp->answer[0] = byte;
    dsp->answer_size = 1;
    dsp->answer_position = 0;
}

/* Creative's own drivers go no further without the right byte. */
static void take_challenge(struct blaster *blaster, uint8_t challenge)
{
    struct blaster_dsp *dsp = &blaster->dsp;
    uint8_t key = dsp->response_key;

    dsp->response += challenge ^ key;
    dsp->response_key = key >> KEY_ROTATION | key << (BYTE_BITS - KEY_ROTATION);
    dsp->owes_response = true;
    blaster_send_response(blaster);
}

static void carry_out(struct blaster *blaster)
{
    struct blaster_dsp *dsp = &blaster->dsp;
    uint8_t command = dsp->command[0], parameter = dsp->command[1];
    const struct old_transfer *old = old_transfer_of(command);

    switch (command) {
    case DSP_DIRECT_OUTPUT:
        blaster_output_directly(&dsp->dac, parameter);
        break;
    case DSP_DIRECT_INPUT:
        answer(dsp, BLASTER_MIDDLE);
        break;
    case DSP_MIDI_UART_FIRST ... DSP_MIDI_UART_LAST:
        dsp->state = BLASTER_TAKING_MIDI;
        break;
    case DSP_TIME_CONSTANT:
        dsp->rate = MICROSECONDS_PER_SECOND / (UINT8_MAX + 1 - parameter);
        break;
    case DSP_OUTPUT_RATE:
    case DSP_INPUT_RATE: /* there is one clock, and FastTracker 2 sets it this way */
        dsp->rate = parameter << BYTE_BITS | dsp->command[2];
        break;
    case DSP_BLOCK_SIZE:
        dsp->block_size = length_at(&dsp->command[1]);
        break;
    case DSP_PAUSE_8:
    case DSP_PAUSE_16:
        dsp->transfer.is_paused = true;
        break;
    case DSP_CONTINUE_8:
    case DSP_CONTINUE_16:
        dsp->transfer.is_paused = false;
        break;
    case DSP_EXIT_AUTO_8:
    case DSP_EXIT_AUTO_16:
        dsp->transfer.mode.is_auto = false;
        break;
    case DSP_SPEAKER_ON:
    case DSP_SPEAKER_OFF: /* from version 4 on, this mutes nothing */
        dsp->is_speaker_on = command == DSP_SPEAKER_ON;
        break;
    case DSP_SPEAKER_STATUS:
        answer(dsp, dsp->is_speaker_on ? UINT8_MAX : 0);
        break;
    case DSP_INVERT:
        answer(dsp, ~parameter);
        break;
    case DSP_VERSION:
        answer(dsp, VERSION_MAJOR);
        dsp->answer[dsp->answer_size++] = VERSION_MINOR;
        break;
    case DSP_CHALLENGE:
        take_challenge(blaster, parameter);
        break;
    case DSP_COPYRIGHT:
        memcpy(dsp->answer, COPYRIGHT, dsp->answer_size = sizeof(COPYRIGHT));
        dsp->answer_position = 0;
        break;
    case DSP_WRITE_TEST:
        blaster->test_register = parameter;
        break;
    case DSP_READ_TEST:
        answer(dsp, blaster->test_register);
        break;
    case DSP_INTERRUPT_8:
    case DSP_INTERRUPT_16:
        blaster_set_interrupts(
            blaster, dsp->interrupts | (command == DSP_INTERRUPT_8 ? MIXER_IRQ_8 : MIXER_IRQ_16));
        break;
    case DSP_CSP_VERSION:
    case DSP_CSP_READ: /* its socket is empty */
        answer(dsp, PORT_FLOATING);
        break;
    case DSP_READ_MEMORY:
        answer(dsp, 0);
        break;
    default:
        if (old)
            start_old_transfer(blaster, old);
        else if (is_new_transfer(command))
            start_new_transfer(blaster);
    }
}

static void reset_dsp(struct blaster *blaster)
{
    struct blaster_dsp *dsp = &blaster->dsp;

    memset(dsp, 0, sizeof(*dsp));
    dsp->rate = FIRST_RATE;
    dsp->block_size = FIRST_BLOCK_SIZE;
    dsp->response = FIRST_RESPONSE;
    dsp->response_key = FIRST_KEY;
    dsp->transfer.adpcm_level = BLASTER_MIDDLE;
    blaster_set_interrupts(blaster, 0);
}

void blaster_reset(struct blaster *blaster)
{
    blaster->test_register = blaster->last_read = blaster->mixer_index = 0;
    reset_dsp(blaster);
    blaster_mixer_reset(blaster);
}

/* A real DSP is busy now and then while it plays, and some programs wait to see that. */
static bool seems_busy(struct blaster *blaster)
{
    return blaster->dsp.state == BLASTER_IN_RESET ||
           (blaster_is_transferring(blaster) && ++blaster->dsp.polls % POLLS_TO_A_BUSY == 0);
}

uint8_t blaster_read(struct blaster *blaster, unsigned offset)
{
    struct blaster_dsp *dsp = &blaster->dsp;
    bool has_answer = dsp->answer_position < dsp->answer_size;

    switch (offset) {
    case BLASTER_MIXER_INDEX:
        return blaster->mixer_index;
    case BLASTER_MIXER_DATA:
        return blaster_mixer_read(blaster);
    case BLASTER_READ:
        if (has_answer)
            blaster->last_read = dsp->answer[dsp->answer_position++];
        return blaster->last_read;
    case BLASTER_WRITE:
        return STATUS_EMPTY | (seems_busy(blaster) ? DSP_STATUS_FULL : 0);
    case BLASTER_READ_STATUS:
        blaster_set_interrupts(blaster, dsp->interrupts & ~MIXER_IRQ_8);
        return STATUS_EMPTY | (has_answer ? DSP_STATUS_FULL : 0);
    case BLASTER_ACK_16:
        blaster_set_interrupts(blaster, dsp->interrupts & ~MIXER_IRQ_16);
        return PORT_FLOATING;
    default:
        return PORT_FLOATING;
    }
}

void blaster_write(struct blaster *blaster, unsigned offset, uint8_t value)
{
    struct blaster_dsp *dsp = &blaster->dsp;

    if (offset == BLASTER_MIXER_INDEX) {
        blaster->mixer_index = value;
    } else if (offset == BLASTER_MIXER_DATA) {
        blaster_mixer_write(blaster, value);
    } else if (offset == BLASTER_RESET && value & DSP_RESET_HELD) {
        reset_dsp(blaster);
        dsp->state = BLASTER_IN_RESET;
    } else if (offset == BLASTER_RESET && dsp->state == BLASTER_IN_RESET) {
        dsp->state = BLASTER_TAKING_COMMANDS;
        answer(dsp, DSP_READY);
    } else if (offset == BLASTER_WRITE && dsp->state == BLASTER_TAKING_COMMANDS) {
        dsp->command[dsp->command_size++] = value;
        if (dsp->command_size > parameters_of(dsp->command[0])) {
            dsp->command_size = 0;
            carry_out(blaster);
        }
    }
}
