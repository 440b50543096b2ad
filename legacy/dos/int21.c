/* int 21h: the calls that are a line or two, and the way to the others. */
#include <contract/dos.h>

#include "dos.h"
#include "file_names.h"
#include "keys.h"

enum function {
    TERMINATE = 0x00,
    FLUSH_DISKS = 0x0d,
    SET_TRANSFER_AREA = 0x1a,
    SET_VECTOR = 0x25,
    PARSE_FILE_NAME = 0x29,
    GET_TRANSFER_AREA = 0x2f,
    GET_VERSION = 0x30,
    STAY_RESIDENT = 0x31,
    BREAK_CHECKING = 0x33,
    GET_VECTOR = 0x35,
    EXIT = 0x4c,
    GET_PSP_OLD = 0x51,
    GET_LAST_ERROR = 0x59,
    GET_PSP = 0x62,
};

enum break_function {
    GET_BREAK = 0,
    SET_BREAK = 1,
    GET_TRUE_VERSION = 6,
};

/* 5.00, with the major number in the low byte. */
#define VERSION              0x0005
#define UNKNOWN_MANUFACTURER 0xff
#define NO_SUCH_SUBFUNCTION  0xff

static struct far_pointer transfer_area = {DOS_TAIL_OFFSET, DOS_PROGRAM_SEGMENT};
static uint16_t last_error;
static uint8_t break_checking;

void dos_fail(struct regs *regs, enum dos_error error)
{
    regs->ax = last_error = error;
    set_carry(regs, true);
}

static void return_pointer(struct regs *regs, struct far_pointer pointer)
{
    regs->es = pointer.segment;
    regs->bx = pointer.offset;
}

static void break_service(struct regs *regs)
{
    if (regs->al == GET_BREAK) {
        regs->dl = break_checking;
    } else if (regs->al == SET_BREAK) {
        break_checking = regs->dl & 1;
    } else if (regs->al == GET_TRUE_VERSION) {
        regs->bx = VERSION;
        regs->dx = 0;
    } else {
        regs->al = NO_SUCH_SUBFUNCTION;
    }
}

/* The console's calls look for Ctrl-C themselves, and DOS never does in those that a TSR needs. */
static bool break_checking_covers(uint8_t function)
{
    return break_checking && function >= FLUSH_DISKS && function != BREAK_CHECKING &&
           function != GET_PSP && function != GET_PSP_OLD;
}

void dos_service(struct regs *regs)
{
    if (break_checking_covers(regs->ah) && take_control_c(regs))
        return;
    switch (regs->ah) {
    case TERMINATE:
        dos_exit(0);
    case EXIT:
    case STAY_RESIDENT:
        dos_exit(regs->al);
    case FLUSH_DISKS:
        break;
    case SET_TRANSFER_AREA:
        transfer_area = (struct far_pointer){regs->dx, regs->ds};
        break;
    case GET_TRANSFER_AREA:
        return_pointer(regs, transfer_area);
        break;
    case SET_VECTOR:
        ivt[regs->al] = (struct far_pointer){regs->dx, regs->ds};
        break;
    case GET_VECTOR:
        return_pointer(regs, ivt[regs->al]);
        break;
    case PARSE_FILE_NAME:
        parse_service(regs);
        break;
    case GET_VERSION:
        regs->ax = VERSION;
        regs->bh = UNKNOWN_MANUFACTURER;
        regs->bl = regs->cx = 0;
        break;
    case BREAK_CHECKING:
        break_service(regs);
        break;
    case GET_PSP:
    case GET_PSP_OLD:
        regs->bx = DOS_PROGRAM_SEGMENT;
        break;
    case GET_LAST_ERROR:
        regs->ax = last_error;
        break;
    default:
        if (!console_service(regs) && !calendar_service(regs) && !blocks_service(regs))
            refuse_call(regs);
    }
}
