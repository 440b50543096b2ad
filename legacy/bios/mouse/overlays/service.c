/* int 15h AH=C2h */
#include <hw/pic.h>

#include "frame/service.h"
#include "frame/upcall.h"
#include "keyboard/controller.h"
#include "mouse/mouse.h"
#include "report/report.h"
#include "system/int15.h"

enum function {
    ENABLE = 0x00,
    RESET = 0x01,
    SET_RATE = 0x02,
    SET_RESOLUTION = 0x03,
    GET_TYPE = 0x04,
    INITIALISE = 0x05,
    STATUS_OR_SCALING = 0x06,
    SET_HANDLER = 0x07,
};

enum status {
    MOUSE_OK,
    MOUSE_BAD_FUNCTION,
    MOUSE_BAD_INPUT,
    MOUSE_NO_ANSWER,
    MOUSE_NO_HANDLER = 0x05,
};

#define SCALE_2 2
/* A reset includes a self-test. */
#define ANSWER_MICROSECONDS 1000000

static bool ask_controller(uint8_t command, uint8_t *answer, unsigned size)
{
    if (!handoff.hardware.has_8042 || !ps2_command(true, command))
        return false;
    while (size--) {
        int byte = ps2_read(true, ANSWER_MICROSECONDS);

        if (byte == PS2_NO_ANSWER)
            return false;
        *answer++ = byte;
    }
    return true;
}

static bool ask_firmware(uint8_t command, uint8_t *answer, unsigned size)
{
    uint32_t bytes = handoff.hardware.firmware_keys ? upcall(UPCALL_TELL_MOUSE, command) : 0;

    if ((uint8_t)bytes != PS2_ACK)
        return false;
    while (size--)
        *answer++ = bytes >>= 8;
    return true;
}

/* Sends a command to both kinds of mouse, and reads the answer's bytes: a real one's, if it can. */
static enum status ask(uint8_t command, uint8_t *answer, unsigned size)
{
    bool has_answer = ask_firmware(command, answer, size);

    return ask_controller(command, answer, size) || has_answer ? MOUSE_OK : MOUSE_NO_ANSWER;
}

static enum status tell(uint8_t command)
{
    return ask(command, NULL, 0);
}

static enum status set(uint8_t command, uint8_t value)
{
    return tell(command) == MOUSE_OK ? tell(value) : MOUSE_NO_ANSWER;
}

static enum status status_or_scaling(struct regs *regs)
{
    uint8_t answer[3] = {0};

    if (regs->bh)
        return regs->bh <= SCALE_2 ? tell(PS2_SCALE_1 + regs->bh - 1) : MOUSE_BAD_FUNCTION;

    enum status status = ask(PS2_READ_STATUS, answer, sizeof(answer));
    regs->bl = answer[0];
    regs->cl = answer[1];
    regs->dl = answer[2];
    return status;
}

static enum status serve(struct regs *regs)
{
    static const uint8_t rates[] = {10, 20, 40, 60, 80, 100, 200};

    switch (regs->al) {
    case ENABLE:
        if (regs->bh > 1)
            return MOUSE_BAD_FUNCTION;
        if (regs->bh && !mouse_has_handler())
            return MOUSE_NO_HANDLER;
        return tell(regs->bh ? PS2_ENABLE : PS2_DISABLE);
    case INITIALISE:
        if (!regs->bh || regs->bh > MOUSE_LONGEST_PACKET)
            return MOUSE_BAD_INPUT;
        mouse.packet_size = regs->bh;
        __attribute__((fallthrough));
    case RESET:
        /* The self-test's result, and the type. */
        return ask(PS2_RESET, (uint8_t *)&regs->bx, sizeof(regs->bx));
    case SET_RATE:
        return regs->bh < sizeof(rates) ? set(PS2_SET_RATE, rates[regs->bh]) : MOUSE_BAD_INPUT;
    case SET_RESOLUTION:
        return regs->bh <= PS2_FINEST_RESOLUTION ? set(PS2_SET_RESOLUTION, regs->bh)
                                                 : MOUSE_BAD_INPUT;
    case GET_TYPE:
        return ask(PS2_IDENTIFY, &regs->bh, sizeof(regs->bh));
    case STATUS_OR_SCALING:
        return status_or_scaling(regs);
    case SET_HANDLER:
        mouse_handler = (struct far_pointer){regs->bx, regs->es};
        return MOUSE_OK;
    default:
        name_unsupported(regs, SYSTEM_VECTOR);
        return MOUSE_BAD_FUNCTION;
    }
}

void mouse_service(struct regs *regs)
{
    if (!handoff.hardware.has_8042) {
        set_status(regs, handoff.hardware.firmware_keys ? serve(regs) : SYSTEM_UNSUPPORTED);
        return;
    }
    /* Without its IRQs, the controller's answers do not turn up again as keys. */
    ps2_configure(PS2_CONFIG_NO_MOUSE | PS2_CONFIG_MOUSE_IRQ | PS2_CONFIG_KEYBOARD_IRQ, 0);
    set_status(regs, serve(regs));
    mouse.received = 0;
    ps2_configure(0, PS2_CONFIG_MOUSE_IRQ | PS2_CONFIG_KEYBOARD_IRQ);
    pic_set_masks(pic_masks() & ~(1 << IRQ_MOUSE));
}
