/* Any bytes as a guest's accesses to the Sound Blaster and its 8237s. */
#include "abuse_blaster.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    abuse_blaster(bytes, size);
    return 0;
}
