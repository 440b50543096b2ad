#include "frame/service.h"

void set_status(struct regs *regs, uint8_t status)
{
    regs->ah = status;
    set_carry(regs, status);
}
