#include "port_abuse.h"

#include "expect.h"

void abuse_at_random(abuse_function *abuse, unsigned rounds)
{
    uint8_t bytes[2000];

    for (uint64_t seed = 1; rounds--;) {
        for (size_t i = 0; i < sizeof(bytes); i++)
            bytes[i] = random_below(&seed, UINT8_MAX + 1);
        abuse(bytes, sizeof(bytes));
    }
}
