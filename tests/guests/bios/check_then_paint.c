/* The machine check's look at the chips, and then paint_from_psp.S. */
#include "../../../legacy/check/machine_check.h"

int main(void)
{
    check_chips();
    __asm__ volatile("jmp paint_from_psp");
}
