/* Memory that lasts until this short program ends. Running out of it ends the program. */
#pragma once

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static inline void *heap_resize(void *old, size_t size)
{
    void *memory = realloc(old, size);

    if (!memory) {
        fputs("out of memory\n", stderr);
        exit(EXIT_FAILURE);
    }
    return memory;
}

struct list {
    const char **items;
    size_t count;
};

static inline void list_append(struct list *list, const char *item)
{
    list->items = heap_resize(list->items, (list->count + 1) * sizeof(*list->items));
    list->items[list->count++] = item;
}

static inline char *heap_copy(const char *text)
{
    return strcpy(heap_resize(NULL, strlen(text) + 1), text);
}
