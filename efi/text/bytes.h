/* The few C library functions that the loader has. A host build gets the real ones. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#if __STDC_HOSTED__
#include <string.h>
#else
void *memcpy(void *to, const void *from, size_t size);
void *memmove(void *to, const void *from, size_t size);
void *memset(void *to, int value, size_t size);
int memcmp(const void *left, const void *right, size_t size);
size_t strlen(const char *text);
#endif

/* The loader alone has this. The size is in bytes. */
void swap_words(uintptr_t *left, uintptr_t *right, size_t size);

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
