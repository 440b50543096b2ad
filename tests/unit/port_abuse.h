/* Any bytes as a guest's port accesses, for cmocka and the fuzzers. A broken promise aborts. */
#pragma once

#include <stddef.h>
#include <stdint.h>

typedef void abuse_function(const uint8_t *bytes, size_t size);

abuse_function abuse_ata, abuse_fdc, abuse_pci, abuse_pit;

/* Runs one on that many strings of random bytes, the same ones each time. */
void abuse_at_random(abuse_function *abuse, unsigned rounds);

struct script {
    const uint8_t *bytes;
    size_t left;
};

/* Zeros follow the end. */
static inline uint8_t next_byte(struct script *script)
{
    if (!script->left)
        return 0;
    script->left--;
    return *script->bytes++;
}
