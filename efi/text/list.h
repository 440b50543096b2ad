/* A list for a sentence: "a, b and c". */
#pragma once

#include <stddef.h>

#define MAX_LISTED 12

struct word_list {
    const char *words[MAX_LISTED];
    size_t count;
};

/* A word that does not fit is left out. */
void list_add(struct word_list *list, const char *word);

/* `last_joint` goes before the last word, as in " and ". Returns `text`. */
const char *list_text(const struct word_list *list, const char *last_joint, char *text,
                      size_t size);
