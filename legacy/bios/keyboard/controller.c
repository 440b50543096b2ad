#include "keyboard/controller.h"

#include "frame/service.h"

static bool owes_argument;
static uint8_t owed_argument;

void ps2_tell_keyboard(uint8_t command, uint8_t argument)
{
    if (!handoff.hardware.has_8042)
        return;
    owes_argument = true;
    owed_argument = argument;
    ps2_write(PS2_DATA, command);
}

bool ps2_take_answer(uint8_t byte)
{
    if (byte != PS2_ACK && byte != PS2_RESEND)
        return false;
    if (owes_argument && byte == PS2_ACK)
        ps2_write(PS2_DATA, owed_argument);
    owes_argument = false;
    return true;
}
