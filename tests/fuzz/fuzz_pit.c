/* Any bytes as a guest's accesses to the 8254. */
#include "port_abuse.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    abuse_pit(bytes, size);
    return 0;
}
