#include "resident/keyboard.h"

#include <hw/bda.h>

#include "resident/firmware.h"
#include "resident/scancodes.h"

static SIMPLE_INPUT_INTERFACE *simple_input;
static EFI_SIMPLE_TEXT_INPUT_EX_PROTOCOL *extended_input;
static struct scancodes codes;

void keyboard_connect(SIMPLE_INPUT_INTERFACE *simple, EFI_SIMPLE_TEXT_INPUT_EX_PROTOCOL *extended)
{
    simple_input = simple;
    extended_input = extended;
}

/* With no key waiting, newer firmware still says which modifiers are down. */
static struct firmware_key read_key(void)
{
    EFI_KEY_DATA data = {0};

    firmware_enter();
    EFI_STATUS status = extended_input ? extended_input->ReadKeyStrokeEx(extended_input, &data)
                                       : simple_input->ReadKeyStroke(simple_input, &data.Key);
    firmware_leave();

    if (EFI_ERROR(status))
        data.Key = (EFI_INPUT_KEY){0};
    return (struct firmware_key){data.Key.ScanCode, data.Key.UnicodeChar,
                                 data.KeyState.KeyShiftState, data.KeyState.KeyToggleState};
}

uint8_t keyboard_next_byte(void)
{
    const volatile struct bda *bda = (const struct bda *)BDA_ADDRESS;

    if (codes.next == codes.count && simple_input) {
        struct firmware_key key = read_key();
        scancodes_translate(&codes, &key, bda->shift_flags & LOCK_CAPS);
    }
    return scancodes_next(&codes);
}
