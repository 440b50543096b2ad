/* Any bytes as a guest's accesses to an ATA channel. */
#include "port_abuse.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    abuse_ata(bytes, size);
    return 0;
}
