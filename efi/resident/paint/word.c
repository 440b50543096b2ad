#include "resident/paint/word.h"

void span_include(struct span *span, struct span more)
{
    if (more.end && (!span->end || more.first < span->first))
        span->first = more.first;
    if (more.end > span->end)
        span->end = more.end;
}

/* Most of a screen stays as it is, so this is where the time goes. */
size_t skip_unchanged(const uint8_t *copy, const volatile uint8_t *original, size_t size)
{
    const word *old = (const word *)copy, *end = old + size / sizeof(word);
    const volatile word *now = (const volatile word *)original;

    for (size_t steps = size / sizeof(word) / WORDS_PER_STEP; steps; steps--) {
        if (old[0] != now[0] || old[1] != now[1] || old[2] != now[2] || old[3] != now[3])
            break;
        old += WORDS_PER_STEP;
        now += WORDS_PER_STEP;
    }
    while (old < end && *old == *now++)
        old++;
    return (const uint8_t *)old - copy;
}

struct span copy_changes(void *copy, const volatile void *original, uint32_t size)
{
    uint8_t *old = copy;
    const volatile uint8_t *now = original;
    size_t first = skip_unchanged(old, now, size), at = first, end = 0;

    for (; at + sizeof(word) <= size; at += sizeof(word)) {
        word value = *(const volatile word *)(now + at);

        if (value != *(word *)(old + at)) {
            *(word *)(old + at) = value;
            end = at + sizeof(word);
        }
    }
    for (; at < size; at++) {
        if (old[at] != now[at]) {
            old[at] = now[at];
            end = at + 1;
        }
    }
    return (struct span){first, end};
}
