/* Half a second of each chip that makes a sound, at a pitch of its own, and then the bell. */
#include <hw/pit.h>

#include "answers.h"
#include "ticks.h"

void ask_blaster(void);

static void fm(uint8_t index, uint8_t value)
{
    outb(0x388, index);
    outb(0x389, value);
}

static void play_speaker(void)
{
    outb(PIT_COMMAND, PIT_SELECT_CHANNEL2 | PIT_LOW_THEN_HIGH | PIT_MODE_SQUARE_WAVE);
    outb(PIT_CHANNEL2, PIT_HZ / 1500 % 256);
    outb(PIT_CHANNEL2, PIT_HZ / 1500 / 256);
    outb(PORT_B, PORT_B_GATE2 | PORT_B_SPEAKER);
    wait_ticks(9);
    outb(PORT_B, 0);
}

static void play_adlib(void)
{
    static const uint8_t note[][2] = {{0x40, 0x3f}, {0x23, 0x21}, {0x43, 0},   {0x63, 0xf0},
                                      {0x83, 0x0f}, {0xa0, 0x44}, {0xb0, 0x32}};

    fm(4, 0x60);
    fm(4, 0x80);
    uint8_t before = inb(0x388);
    fm(2, 0xff);
    fm(4, 0x21);
    wait_ticks(2);
    ANSWER("AdLib's timer", "%02X %02X", before & 0xe0, inb(0x388) & 0xe0);
    for (unsigned i = 0; i < sizeof(note) / sizeof(*note); i++)
        fm(note[i][0], note[i][1]);
    wait_ticks(9);
    fm(0xb0, 0x12);
}

static int play(void)
{
    irq_set(IRQ_TIMER, count_tick);
    enable_interrupts();
    play_adlib();
    wait_ticks(1);
    play_speaker();
    disable_interrupts();
    return 0;
}

int main(void)
{
    pmode_run(play);
    ask_blaster();
    real_interrupt(0x10, &(struct real_registers){.eax = 0x0e07});
    real_interrupt(0x15, &(struct real_registers){.eax = 0x8600, .ecx = 4});
    say("no more questions\n");
    return 0;
}
