/* Any bytes as a guest's accesses to a card's configuration space. */
#include "port_abuse.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    abuse_pci(bytes, size);
    return 0;
}
