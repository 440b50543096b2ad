#include "text/list.h"

#include "text/format.h"

void list_add(struct word_list *list, const char *word)
{
    if (list->count < MAX_LISTED)
        list->words[list->count++] = word;
}

const char *list_text(const struct word_list *list, const char *last_joint, char *text, size_t size)
{
    size_t length = format_text(text, size, "%s", list->count ? list->words[0] : "nothing");

    for (size_t i = 1; i < list->count; i++)
        length += format_text(text + length, size - length, "%s%s",
                              i + 1 < list->count ? ", " : last_joint, list->words[i]);
    return text;
}
