#include "loader/settings/words.h"

#include "numbers.h"
#include "text/bytes.h"

/* Only the start of a longer word is compared. */
#define MAX_COMPARED 31

static char lower(char letter)
{
    return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
}

const char *after_word(const char *text, const char *start)
{
    for (; *start; start++, text++)
        if (lower(*text) != lower(*start))
            return NULL;
    return text;
}

bool same_word(const char *left, const char *right)
{
    const char *rest = after_word(left, right);

    return rest && !*rest;
}

bool ends_with_word(const char *text, const char *end)
{
    size_t length = strlen(text), end_length = strlen(end);

    return length >= end_length && same_word(text + length - end_length, end);
}

int find_word(const char *word, const char *const *list)
{
    for (int i = 0; list[i]; i++)
        if (same_word(word, list[i]))
            return i;
    return -1;
}

/* Edit distance, where a slip adds, drops or changes a letter, or swaps two. */
static unsigned slips(const char *typed, const char *meant)
{
    uint8_t cost[MAX_COMPARED + 1][MAX_COMPARED + 1];
    size_t rows = lesser(strlen(typed), MAX_COMPARED),
           columns = lesser(strlen(meant), MAX_COMPARED);

    for (size_t i = 0; i <= rows; i++) {
        for (size_t j = 0; j <= columns; j++) {
            if (!i || !j) {
                cost[i][j] = i + j;
                continue;
            }
            unsigned best = cost[i - 1][j - 1] + (lower(typed[i - 1]) != lower(meant[j - 1]));
            best = lesser(best, lesser(cost[i - 1][j], cost[i][j - 1]) + 1);
            if (i > 1 && j > 1 && lower(typed[i - 1]) == lower(meant[j - 2]) &&
                lower(typed[i - 2]) == lower(meant[j - 1]))
                best = lesser(best, cost[i - 2][j - 2] + 1);
            cost[i][j] = best;
        }
    }
    return cost[rows][columns];
}

const char *nearest_word(const char *word, const char *const *list)
{
    const char *nearest = list[0];
    unsigned fewest = ~0U;

    for (; *list; list++) {
        /* "frame" for "framebuffer" is one slip, however many letters it leaves out. */
        unsigned count = *word && after_word(*list, word) ? 1 : slips(word, *list);

        if (count < fewest) {
            fewest = count;
            nearest = *list;
        }
    }
    return nearest;
}

static unsigned digit_value(char character)
{
    character = lower(character);
    if (character >= '0' && character <= '9')
        return character - '0';
    return character >= 'a' && character <= 'f' ? character - 'a' + 10U : ~0U;
}

bool read_number(const char **text, uint32_t max, uint32_t *number)
{
    const char *hex = after_word(*text, "0x");
    const char *next = hex ? hex : *text;
    unsigned base = hex ? 16 : 10;
    uint64_t value = 0;

    if (digit_value(*next) >= base)
        return false;
    for (; digit_value(*next) < base; next++) {
        value = value * base + digit_value(*next);
        if (value > max)
            return false;
    }
    *text = next;
    *number = value;
    return true;
}

bool is_number(const char *text, uint32_t max, uint32_t *number)
{
    return read_number(&text, max, number) && !*text;
}
