/* Any bytes as a guest at the 8042, and as what keyboards and mice send. */
#include "exercise_input.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    exercise_input(bytes, size);
    return 0;
}
