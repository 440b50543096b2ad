/* IRQ12: gathers the mouse's bytes into packets for the program's handler. */
#include <hw/pic.h>
#include <hw/ps2.h>

#include "frame/service.h"
#include "mouse/mouse.h"
#include "vectors.h"

struct mouse mouse = {.packet_size = 3};
struct far_pointer mouse_handler;

void mouse_interrupt(struct regs *regs)
{
    const uint8_t mouse_byte = PS2_OUTPUT_FULL | PS2_FROM_MOUSE;

    if ((inb(PS2_STATUS) & mouse_byte) == mouse_byte) {
        mouse.packet[mouse.received] = inb(PS2_DATA);
        mouse.received += mouse.received || mouse.packet[0] & PS2_PACKET_START;
    }
    pic_end_of_interrupt(IRQ_MOUSE);
    if (mouse.received >= mouse.packet_size) {
        mouse.received = 0;
        if (mouse_has_handler())
            then_jump(regs, call_mouse_handler);
    }
}
