#include "machine_check.h"

#define WAIT              0x86
#define READ_KEY          0x10
#define PEEK_KEY          0x11
#define POLL_MILLISECONDS 10

#define MICROSECONDS_PER_MILLISECOND 1000

void wait_milliseconds(unsigned count)
{
    uint32_t microseconds = count * MICROSECONDS_PER_MILLISECOND;

    real_interrupt(SYSTEM_VECTOR, &(struct real_registers){
                                      .ah = WAIT, .cx = microseconds >> 16, .dx = microseconds});
}

bool wait_until(bool (*condition)(void), unsigned seconds)
{
    for (unsigned left = seconds * MILLISECONDS_PER_SECOND / POLL_MILLISECONDS; left; left--) {
        if (condition())
            return true;
        wait_milliseconds(POLL_MILLISECONDS);
    }
    return false;
}

static bool has_key(void)
{
    struct real_registers call = {.ah = PEEK_KEY};

    real_interrupt(KEYBOARD_VECTOR, &call);
    return !(call.flags & FLAG_ZF);
}

uint16_t wait_for_key(void)
{
    struct real_registers call = {.ah = READ_KEY};

    if (!wait_until(has_key, PATIENCE_SECONDS))
        return NO_KEY;
    real_interrupt(KEYBOARD_VECTOR, &call);
    return call.ax;
}
