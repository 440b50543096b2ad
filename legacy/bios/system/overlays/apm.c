/* int 15h AH=53h: as much of APM 1.2 as it takes to switch the power off from real mode. */
#include "frame/service.h"
#include "report/finish.h"
#include "system/int15.h"

enum function {
    CHECK = 0x00,
    CONNECT = 0x01,
    CONNECT_16_BIT = 0x02,
    CONNECT_32_BIT = 0x03,
    DISCONNECT = 0x04,
    CPU_IDLE = 0x05,
    CPU_BUSY = 0x06,
    SET_STATE = 0x07,
    ENABLE = 0x08,
    GET_POWER = 0x0a,
    GET_EVENT = 0x0b,
    ENABLE_DEVICE = 0x0d,
    AGREE_VERSION = 0x0e,
    ENGAGE = 0x0f,
};

enum status {
    APM_OK,
    APM_NO_16_BIT = 0x06,
    APM_NO_32_BIT = 0x08,
    APM_CANNOT_ENTER = 0x60,
    APM_NO_EVENT = 0x80,
};

#define APM_VERSION   0x0102
#define APM_SIGNATURE 0x504d /* "PM" */
#define ALL_DEVICES   0x0001
#define STATE_OFF     0x0003
#define NOT_KNOWN     0xffff

bool apm_service(struct regs *regs)
{
    enum status status = APM_OK;

    switch (regs->al) {
    case CHECK:
        regs->bx = APM_SIGNATURE;
        regs->cx = 0;
        __attribute__((fallthrough));
    case AGREE_VERSION:
        regs->ax = APM_VERSION;
        break;
    case CONNECT_16_BIT:
        status = APM_NO_16_BIT;
        break;
    case CONNECT_32_BIT:
        status = APM_NO_32_BIT;
        break;
    case SET_STATE:
        if (regs->bx == ALL_DEVICES && regs->cx == STATE_OFF)
            power_off();
        status = APM_CANNOT_ENTER;
        break;
    case GET_POWER:
        regs->bx = regs->cx = regs->dx = NOT_KNOWN;
        break;
    case GET_EVENT:
        status = APM_NO_EVENT;
        break;
    case CONNECT:
    case DISCONNECT:
    case CPU_IDLE:
    case CPU_BUSY:
    case ENABLE:
    case ENABLE_DEVICE:
    case ENGAGE:
        break;
    default:
        return false;
    }
    set_carry(regs, false);
    if (status != APM_OK)
        set_status(regs, status);
    return true;
}
