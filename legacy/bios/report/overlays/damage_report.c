/* Says what a payload did to the BIOS. */
#include <downshift/extension.h>
#include <hw/pic.h>

#include "frame/damage.h"
#include "frame/far.h"
#include "frame/service.h"
#include "report/finish.h"
#include "report/print.h"

#define WORD_DIGITS    4
#define ADDRESS_DIGITS 5

extern const char resident_size[];

static void print_place(const char *before, const char *after)
{
    print(before);
    print_hex(damage.place.segment, WORD_DIGITS);
    print(":");
    print_hex(damage.place.offset, WORD_DIGITS);
    print(after);
}

void report_damage(void)
{
    /* The damage may have shown during an IRQ, and a key may have to end the run. */
    pic_end_of_interrupt(PIC_LINES);

    print("\n"); /* a fresh BIOS cannot know where the serial console's line has got to */
    print_message("error: ");
    if (damage.cause == DAMAGE_CALLERS_STACK)
        print_place("the payload's stack at ", " lies in");
    else if (damage.cause == DAMAGE_DISK_READ)
        print_place("a disk read to ", " would overwrite");
    else if (damage.cause == DAMAGE_STACK_OVERFLOW)
        print("nested calls have overflowed the stack of");
    else
        print("the payload has overwritten");
    print(" the BIOS at ");
    print_hex(linear_of(NULL), ADDRESS_DIGITS);
    print("h-");
    print_hex(linear_of(resident_size) - 1, ADDRESS_DIGITS);
    print("h\n");
    finish(DOWNSHIFT_EXIT_ERROR);
}
