#include "text/bytes.h"

#ifdef __x86_64__
#define WORD_SUFFIX "q"
#else
#define WORD_SUFFIX "l"
#endif

void *memcpy(void *to, const void *from, size_t size)
{
    size_t words = size / sizeof(uintptr_t), rest = size % sizeof(uintptr_t);
    void *next = to;

    __asm__ volatile("rep movs" WORD_SUFFIX : "+D"(next), "+S"(from), "+c"(words) : : "memory");
    __asm__ volatile("rep movsb" : "+D"(next), "+S"(from), "+c"(rest) : : "memory");
    return to;
}

void *memmove(void *to, const void *from, size_t size)
{
    if ((uintptr_t)to - (uintptr_t)from >= size)
        return memcpy(to, from, size);
    while (size--)
        ((volatile char *)to)[size] = ((const char *)from)[size];
    return to;
}

void *memset(void *to, int value, size_t size)
{
    size_t words = size / sizeof(uintptr_t), rest = size % sizeof(uintptr_t);
    uintptr_t in_every_byte = UINTPTR_MAX / UINT8_MAX * (uint8_t)value;
    void *next = to;

    __asm__ volatile("rep stos" WORD_SUFFIX
                     : "+D"(next), "+c"(words)
                     : "a"(in_every_byte)
                     : "memory");
    __asm__ volatile("rep stosb" : "+D"(next), "+c"(rest) : "a"(value) : "memory");
    return to;
}

void swap_words(uintptr_t *left, uintptr_t *right, size_t size)
{
    for (const uintptr_t *end = left + size / sizeof(*left); left < end; left++, right++) {
        uintptr_t held = *left;

        *left = *right;
        *right = held;
    }
}

int memcmp(const void *left, const void *right, size_t size)
{
    const uint8_t *a = left, *b = right;

    for (size_t i = 0; i < size; i++)
        if (a[i] != b[i])
            return a[i] - b[i];
    return 0;
}

size_t strlen(const char *text)
{
    size_t length = 0;

    while (text[length])
        length++;
    return length;
}
