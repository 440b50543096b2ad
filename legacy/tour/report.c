/* The report's layout: step, text and verdict in columns. ASCII, as it is a serial log too. */
#include "tour.h"

/* A character in the 80th column would move the cursor to the next row. */
#define LINE_WIDTH    79
#define VERDICT_WIDTH 6
#define TEXT_WIDTH    (LINE_WIDTH - REPORT_INDENT - VERDICT_WIDTH - 1)
#define NAME          " Downshift "

static unsigned step_number;
static const char *step_name;
static unsigned totals[NO_VERDICT + 1];

static void end_line(void)
{
    console_colour(COLOUR_GREY, COLOUR_BLACK);
    putchar('\n');
}

static void banner(enum console_colour background, const char *text)
{
    console_colour(COLOUR_WHITE, background);
    printf(NAME);
    console_colour(COLOUR_LIGHT_CYAN, background);
    printf(" %-*s", LINE_WIDTH - (int)sizeof NAME, text);
    end_line();
}

void report_title(void)
{
    banner(COLOUR_BLUE, "from real mode into protected mode and back");
}

void report_step(const char *name)
{
    step_number++;
    step_name = name;
}

void report(enum verdict verdict, const char *format, ...)
{
    static const char *const words[] = {[FAILED] = " FAIL ", [PASSED] = "  ok  ", " skip "};
    static const uint8_t colours[] = {
        [FAILED] = COLOUR_WHITE, [PASSED] = COLOUR_LIGHT_GREEN, [SKIPPED] = COLOUR_YELLOW};
    va_list arguments;

    totals[verdict]++;
    console_colour(COLOUR_YELLOW, COLOUR_BLACK);
    if (step_name)
        printf(" %u %-*s", step_number, REPORT_INDENT - (int)strlen(" 1 "), step_name);
    else
        printf("%*s", REPORT_INDENT, "");
    console_colour(step_name ? COLOUR_WHITE : COLOUR_GREY, COLOUR_BLACK);
    step_name = NULL;

    va_start(arguments, format);
    int length = vprintf(format, arguments);
    va_end(arguments);
    if (verdict != NO_VERDICT) {
        printf("%*s ", length < TEXT_WIDTH ? TEXT_WIDTH - length : 0, "");
        console_colour(colours[verdict], verdict == FAILED ? COLOUR_RED : COLOUR_BLACK);
        printf("%s", words[verdict]);
    }
    end_line();
}

int report_end(void)
{
    char text[LINE_WIDTH];

    snprintf(text, sizeof text, "tour %s: %u ok, %u failed, %u skipped",
             totals[FAILED] ? "failed" : "passed", totals[PASSED], totals[FAILED], totals[SKIPPED]);
    banner(totals[FAILED] ? COLOUR_RED : COLOUR_BLUE, text);
    return totals[FAILED] ? EXIT_FAILURE : EXIT_SUCCESS;
}
