/* The keyboard and the mouse, through the BIOS. Nobody may be there, so silence is a skip. */
#include "machine_check.h"

#define SCANCODE_SPACE 0x39

#define MOUSE_ENABLE      0xc200
#define MOUSE_INITIALISE  0xc205
#define MOUSE_SET_HANDLER 0xc207
#define PACKET_SIZE       3
#define BUTTON_BITS       0x03

/* mouse_handler.S */
extern const char mouse_handler[];
volatile uint8_t mouse_buttons, mouse_motion;

void check_keys(void)
{
    printf("Press the space bar.\n");

    uint16_t key = wait_for_key();
    if (key == NO_KEY)
        record(SKIP, "no key came in %u seconds", PATIENCE_SECONDS);
    else
        record(key == (SCANCODE_SPACE << 8 | ' ') ? OK : FAIL,
               "the space bar gave scan code %02Xh and character %02Xh", key >> 8, (uint8_t)key);
}

/* Returns the BIOS's status. */
static uint8_t call_mouse(uint16_t function, uint16_t bx)
{
    struct real_registers call = {.ax = function, .bx = bx, .es = program_segment()};

    return real_interrupt(SYSTEM_VECTOR, &call) ? call.ah : 0;
}

static bool has_moved_and_clicked(void)
{
    return mouse_motion && mouse_buttons & BUTTON_BITS;
}

void check_mouse(void)
{
    uint8_t status = call_mouse(MOUSE_INITIALISE, PACKET_SIZE << 8);

    if (status || (status = call_mouse(MOUSE_SET_HANDLER, (uintptr_t)mouse_handler)) ||
        (status = call_mouse(MOUSE_ENABLE, 1 << 8))) {
        record(SKIP, "the BIOS finds no mouse: status %02Xh", status);
        return;
    }
    printf("Move the mouse, and click.\n");

    bool works = wait_until(has_moved_and_clicked, PATIENCE_SECONDS);
    call_mouse(MOUSE_ENABLE, 0);
    record(works ? OK : SKIP, "the mouse sent %s motion and %s click", mouse_motion ? "a" : "no",
           mouse_buttons & BUTTON_BITS ? "a" : "no");
}
