/* The YMF262's ports, registers and timers. */
#include <x86/io.h>

#include "assist/devices/opl3/parts.h"
#include "text/bytes.h"
#include "time_units.h"

#define PORT_A0 1 /* data, not address */
#define PORT_A1 2 /* the second bank */

enum {
    REG_TIMER_1 = 0x02,
    REG_TIMER_2 = 0x03,
    REG_TIMER_CONTROL = 0x04,
    REG_NOTE_SELECT = 0x08,
    REG_CHARACTER = 0x20,
    REG_LEVEL = 0x40,
    REG_ATTACK_DECAY = 0x60,
    REG_SUSTAIN_RELEASE = 0x80,
    REG_F_NUMBER = 0xa0,
    REG_KEY_BLOCK = 0xb0,
    REG_RHYTHM = 0xbd,
    REG_CONNECTION = 0xc0,
    REG_WAVEFORM = 0xe0,
    SECOND_BANK = 0x100,
    REG_CONNECTION_SELECT = 0x104,
    REG_NEW = 0x105
};

#define NOTE_SELECT_NTS 0x40
#define NEW_OPL3        0x01
#define OPL2_WAVEFORMS  4
#define BOTH_SIDES      (CONNECTION_LEFT | CONNECTION_RIGHT)

/* Operators' registers come in rows of eight: three modulators, their carriers, and a gap. */
#define OPERATOR_SPAN    0x20
#define ROW_LENGTH       8
#define CHANNELS_PER_ROW 3
#define CHANNEL_SPAN     0x10

#define STATUS_IRQ        0x80
#define CONTROL_RST       0x80
#define TIMER_FLAG(i)     (0x40 >> (i)) /* FT1 and FT2 in the status, MT1 and MT2 in the control */
#define TIMER_START(i)    (0x01 << (i)) /* ST1 and ST2 */
#define TIMER_OVERFLOW    256
#define TIMER_1_TICK      (80 * NANOSECONDS_PER_MICROSECOND)
#define TIMER_2_PRESCALER 4

void opl3_reset(struct opl3 *chip)
{
    memset(chip, 0, sizeof(*chip));
    opl3_compute_tables(chip);
    chip->noise = 1;
    for (unsigned index = 0; index < OPL3_CHANNELS; index++) {
        struct opl3_channel *channel = &chip->channels[index];

        channel->connection = BOTH_SIDES;
        channel->operators[OPL3_MODULATOR].envelope.attenuation = MAX_ATTENUATION;
        channel->operators[OPL3_CARRIER].envelope.attenuation = MAX_ATTENUATION;
    }
}

/* The ticks run freely, so the first after a start may come early. */
static uint64_t tick_at(unsigned timer, uint64_t now)
{
    return now / TIMER_1_TICK / (timer ? TIMER_2_PRESCALER : 1);
}

static void run_timers(struct opl3 *chip, uint64_t now)
{
    for (unsigned i = 0; i < OPL3_TIMERS; i++) {
        struct opl3_timer *timer = &chip->timers[i];
        uint64_t tick = tick_at(i, now), period = TIMER_OVERFLOW - timer->preset;

        if (timer->is_running && tick >= timer->overflow_tick) {
            timer->overflow_tick = tick + period - (tick - timer->overflow_tick) % period;
            chip->flags |= TIMER_FLAG(i) & ~chip->timer_control;
        }
    }
}

static void control_timers(struct opl3 *chip, uint8_t value, uint64_t now)
{
    if (value & CONTROL_RST) {
        chip->flags = 0;
        return;
    }
    chip->timer_control = value;
    chip->flags &= ~value;
    for (unsigned i = 0; i < OPL3_TIMERS; i++) {
        struct opl3_timer *timer = &chip->timers[i];

        if (!timer->is_running)
            timer->overflow_tick = tick_at(i, now) + TIMER_OVERFLOW - timer->preset;
        timer->is_running = value & TIMER_START(i);
    }
}

/* An OPL2 would set bits 1 and 2, which is how programs tell the two apart. */
uint8_t opl3_read(struct opl3 *chip, unsigned offset, uint64_t now_ns)
{
    if (offset)
        return PORT_FLOATING;
    run_timers(chip, now_ns);
    return chip->flags ? STATUS_IRQ | chip->flags : 0;
}

static void write_operator(struct opl3 *chip, unsigned first_channel, uint8_t reg, uint8_t value)
{
    unsigned row = reg % OPERATOR_SPAN / ROW_LENGTH, column = reg % ROW_LENGTH;
    unsigned place = row * CHANNELS_PER_ROW + column % CHANNELS_PER_ROW;
    unsigned role = column / CHANNELS_PER_ROW;

    if (place >= CHANNELS_PER_BANK || role >= OPL3_OPERATORS_PER_CHANNEL)
        return;

    struct opl3_operator *op = &chip->channels[first_channel + place].operators[role];
    switch (reg - reg % OPERATOR_SPAN) {
    case REG_CHARACTER:
        op->character = value;
        break;
    case REG_LEVEL:
        op->level = value;
        break;
    case REG_ATTACK_DECAY:
        op->attack_decay = value;
        break;
    case REG_SUSTAIN_RELEASE:
        op->sustain_release = value;
        break;
    case REG_WAVEFORM:
        op->waveform = value % (chip->is_opl3 ? OPL3_WAVEFORMS : OPL2_WAVEFORMS);
        break;
    default:
        return;
    }
    opl3_refresh_channel(chip, first_channel + place);
}

static void write_channel(struct opl3 *chip, unsigned first_channel, uint8_t reg, uint8_t value)
{
    unsigned place = reg % CHANNEL_SPAN, index = first_channel + place;

    if (place >= CHANNELS_PER_BANK)
        return;
    switch (reg - place) {
    case REG_F_NUMBER:
        chip->channels[index].f_number_low = value;
        break;
    case REG_KEY_BLOCK:
        chip->channels[index].key_block = value;
        break;
    case REG_CONNECTION:
        chip->channels[index].connection = chip->is_opl3 ? value : value | BOTH_SIDES;
        return;
    default:
        return;
    }
    opl3_refresh_channel(chip, index);
    if (leads_pair(chip, index))
        opl3_refresh_channel(chip, index + PAIR_DISTANCE);
}

static void write_voice(struct opl3 *chip, uint8_t value)
{
    unsigned first_channel = chip->address & SECOND_BANK ? CHANNELS_PER_BANK : 0;
    uint8_t reg = chip->address;

    if (reg >= REG_F_NUMBER && reg < REG_WAVEFORM)
        write_channel(chip, first_channel, reg, value);
    else
        write_operator(chip, first_channel, reg, value);
}

static void write_register(struct opl3 *chip, uint8_t value, uint64_t now)
{
    switch (chip->address) {
    case REG_TIMER_1:
    case REG_TIMER_2:
        chip->timers[chip->address - REG_TIMER_1].preset = value;
        return;
    case REG_TIMER_CONTROL:
        control_timers(chip, value, now);
        return;
    case REG_NOTE_SELECT:
        chip->note_select = value & NOTE_SELECT_NTS;
        break;
    case REG_RHYTHM:
        chip->rhythm = value;
        break;
    case REG_CONNECTION_SELECT:
        chip->connection_select = value;
        break;
    case REG_NEW:
        chip->is_opl3 = value & NEW_OPL3;
        break;
    default:
        write_voice(chip, value);
        return;
    }
    opl3_refresh_all(chip);
}

void opl3_write(struct opl3 *chip, unsigned offset, uint8_t value, uint64_t now_ns)
{
    if (offset & PORT_A0) {
        run_timers(chip, now_ns);
        write_register(chip, value, now_ns);
    } else if (offset & PORT_A1 && (chip->is_opl3 || (SECOND_BANK | value) == REG_NEW)) {
        chip->address = SECOND_BANK | value;
    } else {
        chip->address = value; /* without NEW, both pairs of ports reach the first bank */
    }
}
