/* The mice that only the firmware's drivers can read. */
#include "frame/callout.h"
#include "frame/far.h"
#include "frame/service.h"
#include "frame/upcall.h"
#include "mouse/mouse.h"
#include "vectors.h"

void mouse_take_from_firmware(void)
{
    /* Not in the middle of a PS/2 mouse's packet. */
    while (mouse_has_handler() && !mouse.received) {
        uint32_t packet = upcall(UPCALL_READ_MOUSE, 0);

        if (!packet || packet == UPCALL_IMPOSSIBLE)
            break;
        __builtin_memcpy(mouse.packet, &packet, sizeof(packet));
        call_handler(far_pointer_to(call_mouse_handler), &(struct regs){0});
    }
}
