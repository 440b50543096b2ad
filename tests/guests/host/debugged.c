/* Something to look at in gdb, in both modes. */
#include <pmode/pmode.h>

const char *greeting = "hello, gdb";
int total;

__attribute__((noinline)) int add(int amount)
{
    total += amount;
    return total;
}

static int in_protected_mode(void)
{
    return add(32) + 1;
}

int main(void)
{
    add(16);
    return pmode_run(in_protected_mode) + !greeting;
}
