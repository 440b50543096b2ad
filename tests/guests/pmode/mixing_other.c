/* Private names that mixing.c has too, and the replacement for its weak function. */
static int counter = 100;

__attribute__((noinline)) static int helper(int value)
{
    return value - 1;
}

int count_elsewhere(void)
{
    return counter = helper(counter);
}

const char *replaceable(void)
{
    return "strong";
}
