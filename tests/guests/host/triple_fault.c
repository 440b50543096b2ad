/* An exception with no interrupt table to take it. */
#include <pmode/pmode.h>

static int fall(void)
{
    static const uint16_t empty_table[3];

    __asm__ volatile("lidt %0; ud2" : : "m"(empty_table)); /* the fault */
    return 0;
}

int main(void)
{
    return pmode_run(fall);
}
