/* The console's protocols merge all devices, and stay valid when one of them goes away. */
#include "resident/input/firmware/console.h"

#include "resident/chips/stopwatch.h"
#include "resident/input/pointers.h"
#include "resident/input/text_keys.h"
#include "uefi/firmware.h"

static struct {
    SIMPLE_INPUT_INTERFACE *simple;
    EFI_SIMPLE_TEXT_INPUT_EX_PROTOCOL *extended; /* old firmware has none, and tells no modifiers */
    struct firmware_key stroke;
    bool was_asked;
    struct text_keys keys;
} text;

struct pointer {
    struct input_source source;
    struct motion motion;
};

static struct {
    EFI_SIMPLE_POINTER_PROTOCOL *protocol;
    struct pointer pointer;
    int64_t rest_x, rest_y;
} mouse;

static struct {
    EFI_ABSOLUTE_POINTER_PROTOCOL *protocol;
    struct pointer pointer;
    int16_t x, y;
    bool has_place;
} surface;

void console_input_connect(struct input_events *events)
{
    EFI_HANDLE console = system_table->ConsoleInHandle;

    text.simple = system_table->ConIn;
    text.extended = protocol_on(console, (EFI_GUID)EFI_SIMPLE_TEXT_INPUT_EX_PROTOCOL_GUID);
    mouse.protocol = protocol_on(console, (EFI_GUID)EFI_SIMPLE_POINTER_PROTOCOL_GUID);
    surface.protocol = protocol_on(console, (EFI_GUID)EFI_ABSOLUTE_POINTER_PROTOCOL_GUID);
    text.keys.source.events = mouse.pointer.source.events = surface.pointer.source.events = events;
}

/* With no key waiting, newer firmware still says which modifiers are down. */
static struct firmware_key read_key(void)
{
    EFI_KEY_DATA data = {0};
    EFI_STATUS status = text.extended ? text.extended->ReadKeyStrokeEx(text.extended, &data)
                                      : text.simple->ReadKeyStroke(text.simple, &data.Key);

    if (EFI_ERROR(status))
        data.Key = (EFI_INPUT_KEY){0};
    return (struct firmware_key){data.Key.ScanCode, data.Key.UnicodeChar,
                                 data.KeyState.KeyShiftState, data.KeyState.KeyToggleState};
}

static void read_mouse(void)
{
    EFI_SIMPLE_POINTER_STATE state;

    if (EFI_ERROR(mouse.protocol->GetState(mouse.protocol, &state)))
        return;

    const EFI_SIMPLE_POINTER_MODE *mode = mouse.protocol->Mode;
    mouse.pointer.motion = (struct motion){
        .x = counts_of_distance(state.RelativeMovementX, mode->ResolutionX, &mouse.rest_x),
        .y = -counts_of_distance(state.RelativeMovementY, mode->ResolutionY, &mouse.rest_y),
        .buttons = (state.LeftButton ? BUTTON_LEFT : 0) | (state.RightButton ? BUTTON_RIGHT : 0),
    };
}

static void read_surface(void)
{
    EFI_ABSOLUTE_POINTER_STATE state;

    if (EFI_ERROR(surface.protocol->GetState(surface.protocol, &state)))
        return;

    const EFI_ABSOLUTE_POINTER_MODE *mode = surface.protocol->Mode;
    int16_t x = counts_of_place(state.CurrentX, mode->AbsoluteMinX, mode->AbsoluteMaxX);
    int16_t y = counts_of_place(state.CurrentY, mode->AbsoluteMinY, mode->AbsoluteMaxY);
    surface.pointer.motion = (struct motion){
        .x = surface.has_place ? x - surface.x : 0,
        .y = surface.has_place ? surface.y - y : 0,
        .buttons = (state.ActiveButtons & EFI_ABSP_TouchActive ? BUTTON_LEFT : 0) |
                   (state.ActiveButtons & EFI_ABS_AltActive ? BUTTON_RIGHT : 0),
    };
    surface.x = x;
    surface.y = y;
    surface.has_place = true;
}

void console_input_read(void)
{
    /* Text that is pasted faster than the payload takes it waits in the firmware. */
    text.was_asked = text.simple && !text.keys.source.events->count;
    if (text.was_asked)
        text.stroke = read_key();
    if (mouse.protocol)
        read_mouse();
    if (surface.protocol)
        read_surface();
}

static void tell_motion(struct pointer *pointer)
{
    struct motion *motion = &pointer->motion;

    if (motion->x || motion->y || motion->buttons != pointer->source.buttons)
        source_move(&pointer->source, *motion);
    motion->x = motion->y = 0;
}

void console_input_tell(bool caps_lock)
{
    uint32_t now = microseconds();

    text_keys_wait(&text.keys, now);
    if (text.was_asked)
        text_keys_take(&text.keys, &text.stroke, caps_lock, now);
    tell_motion(&mouse.pointer);
    tell_motion(&surface.pointer);
}

void console_input_let_go(void)
{
    source_let_go(&text.keys.source);
    source_let_go(&mouse.pointer.source);
    source_let_go(&surface.pointer.source);
}
