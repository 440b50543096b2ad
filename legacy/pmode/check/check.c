/* Verdicts, a line for each. */
#include <pmode/check.h>

enum verdict {
    PASSED,
    FAILED,
    SKIPPED,
    VERDICTS
};

static unsigned totals[VERDICTS];

static void announce(enum verdict verdict, const char *format, va_list arguments)
{
    static const char *const names[] = {"ok", "FAIL", "skip"};
    static const uint8_t colours[] = {COLOUR_LIGHT_GREEN, COLOUR_LIGHT_RED, COLOUR_YELLOW};

    totals[verdict]++;
    console_colour(colours[verdict], COLOUR_BLACK);
    printf("%-5s", names[verdict]);
    console_colour(COLOUR_GREY, COLOUR_BLACK);
    vprintf(format, arguments);
    putchar('\n');
}

bool check(bool passed, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    announce(passed ? PASSED : FAILED, format, arguments);
    va_end(arguments);
    return passed;
}

void check_skip(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    announce(SKIPPED, format, arguments);
    va_end(arguments);
}

static void check_exception(const char *what, const struct attempt *attempt, int vector,
                            uint32_t error_code, uint32_t eip)
{
    bool passed = attempt->vector == vector;

    if (attempt->vector == NO_EXCEPTION) {
        check(passed, "%s: no exception", what);
    } else {
        char code[sizeof "(12345678)"] = "";
        if (exception_has_error_code(attempt->vector) && cpu_mode() != MODE_REAL)
            snprintf(code, sizeof code, "(%04X)", attempt->error_code);
        passed = passed && attempt->error_code == error_code && attempt->cs == attempt->own_cs &&
                 attempt->eip == eip;
        check(passed, "%s: %s%s at %04X:%04X", what, exception_mnemonic(attempt->vector), code,
              attempt->cs, attempt->eip);
    }
    if (!passed && vector != NO_EXCEPTION)
        printf("     expected %s(%04X) at %04X:%04X\n", exception_mnemonic(vector), error_code,
               attempt->own_cs, eip);
}

void check_allowed(const char *what, const struct attempt *attempt)
{
    check_exception(what, attempt, NO_EXCEPTION, 0, 0);
}

void check_fault(const char *what, const struct attempt *attempt, int vector, uint32_t error_code)
{
    check_exception(what, attempt, vector, error_code, attempt->start);
}

void check_trap(const char *what, const struct attempt *attempt, int vector)
{
    check_exception(what, attempt, vector, 0, attempt->end);
}

void check_fault_if_enforced(const char *what, const struct attempt *attempt, int vector,
                             uint32_t error_code)
{
    if (attempt->vector == NO_EXCEPTION)
        check_skip("%s: not enforced by this CPU", what);
    else
        check_fault(what, attempt, vector, error_code);
}

void check_heading(const char *text)
{
    console_colour(COLOUR_WHITE, COLOUR_BLACK);
    printf("%s", text);
    console_colour(COLOUR_GREY, COLOUR_BLACK);
    putchar('\n');
}

int check_summary(void)
{
    printf("checks: %u ok, %u failed, %u skipped\n", totals[PASSED], totals[FAILED],
           totals[SKIPPED]);
    return totals[FAILED] ? EXIT_FAILURE : EXIT_SUCCESS;
}
