/* Words and numbers as people type them: in any letter case, and sometimes wrong. */
#pragma once

#include <stdint.h>

#include "text/problem.h"

/* A message repeats this many bytes of a wrong word, so that the advice after it has room. */
#define QUOTED_MAX 80

bool same_word(const char *left, const char *right);
bool ends_with_word(const char *text, const char *end);

/* What follows `start` in the text, or NULL if it starts otherwise. */
const char *after_word(const char *text, const char *start);

/* Lists end with NULL. Returns the word's index, or -1. */
int find_word(const char *word, const char *const *list);

/* The word of a list that takes the fewest typing slips to reach. */
const char *nearest_word(const char *word, const char *const *list);

/* Reads a decimal or 0x number and steps past it. False if there is none, or it is above `max`. */
bool read_number(const char **text, uint32_t max, uint32_t *number);

/* The same for a text that must hold nothing else. */
bool is_number(const char *text, uint32_t max, uint32_t *number);

static inline bool is_blank(char character)
{
    return character == ' ' || character == '\t';
}

static inline const char *skip_blanks(const char *text)
{
    while (is_blank(*text))
        text++;
    return text;
}
