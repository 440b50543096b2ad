/*
 * A keyboard, a mouse and a touch screen that are neither PS/2 nor USB. Each goes through its part
 * when the payload asks for it in COM1's scratch register.
 */
#include "stages.h"
#include "text/bytes.h"

#define WANTS_KEYS  1
#define WANTS_MOUSE 2
#define WANTS_TOUCH 3

/* True while there is a line to give. After the last, the next part has its cue. */
static bool goes_on(uint8_t cue, size_t *line, size_t count, uint8_t next_cue)
{
    if (inb(CUE) != cue)
        return false;
    if (*line < count)
        return true;
    *line = 0;
    outb(CUE, next_cue);
    return false;
}

static EFIAPI EFI_STATUS read_key(__attribute__((unused)) EFI_SIMPLE_TEXT_INPUT_EX_PROTOCOL *self,
                                  EFI_KEY_DATA *data)
{
    static const EFI_INPUT_KEY keys[] = {{0, 'a'}, {SCAN_UP, 0}, {0, 'B'}, {0, 'a'}, {SCAN_ESC, 0}};
    static size_t line;

    if (!goes_on(WANTS_KEYS, &line, COUNT_OF(keys), 0))
        return EFI_NOT_READY;
    data->Key = keys[line++];
    return EFI_SUCCESS;
}

static EFIAPI EFI_STATUS read_mouse(__attribute__((unused)) EFI_SIMPLE_POINTER_PROTOCOL *self,
                                    EFI_SIMPLE_POINTER_STATE *state)
{
    static const EFI_SIMPLE_POINTER_STATE states[] = {{.RelativeMovementX = 599},
                                                      {1, .RelativeMovementY = 14}};
    static size_t line;

    if (!goes_on(WANTS_MOUSE, &line, COUNT_OF(states), WANTS_TOUCH))
        return EFI_NOT_READY;
    *state = states[line++];
    return EFI_SUCCESS;
}

static EFIAPI EFI_STATUS read_touch(__attribute__((unused)) EFI_ABSOLUTE_POINTER_PROTOCOL *self,
                                    EFI_ABSOLUTE_POINTER_STATE *state)
{
    static const EFI_ABSOLUTE_POINTER_STATE states[] = {
        {.CurrentX = 2000}, {1600, .ActiveButtons = EFI_ABSP_TouchActive}, {.CurrentX = 1600}};
    static size_t line;

    if (!goes_on(WANTS_TOUCH, &line, COUNT_OF(states), 0))
        return EFI_NOT_READY;
    *state = states[line++];
    return EFI_SUCCESS;
}

void stage_other_input(void)
{
    static EFI_SIMPLE_POINTER_MODE mouse_mode = {.ResolutionX = 16, .ResolutionY = 16};
    static EFI_ABSOLUTE_POINTER_MODE touch_mode = {.AbsoluteMaxX = 4096, .AbsoluteMaxY = 4096};
    static EFI_DEVICE_PATH path[] = {
        {MESSAGING_DEVICE_PATH, MSG_I2O_DP, {sizeof(*path)}},
        {END_DEVICE_PATH_TYPE, END_ENTIRE_DEVICE_PATH_SUBTYPE, {sizeof(*path)}}};
    EFI_HANDLE console = system_table->ConsoleInHandle, keyboard = NULL;
    EFI_SIMPLE_TEXT_INPUT_EX_PROTOCOL *text =
        protocol_on(console, (EFI_GUID)EFI_SIMPLE_TEXT_INPUT_EX_PROTOCOL_GUID);
    EFI_SIMPLE_POINTER_PROTOCOL *mouse =
        protocol_on(console, (EFI_GUID)EFI_SIMPLE_POINTER_PROTOCOL_GUID);
    EFI_ABSOLUTE_POINTER_PROTOCOL *touch =
        protocol_on(console, (EFI_GUID)EFI_ABSOLUTE_POINTER_PROTOCOL_GUID);

    outb(CUE, 0);
    text->ReadKeyStrokeEx = read_key;
    mouse->GetState = read_mouse;
    mouse->Mode = &mouse_mode;
    touch->GetState = read_touch;
    touch->Mode = &touch_mode;
    boot_services->InstallMultipleProtocolInterfaces(
        &keyboard, &(EFI_GUID)EFI_DEVICE_PATH_PROTOCOL_GUID, path,
        &(EFI_GUID)EFI_SIMPLE_TEXT_INPUT_PROTOCOL_GUID, system_table->ConIn, NULL);
}
