/* Any bytes as a guest's accesses to the floppy controller and its 8237. */
#include "port_abuse.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    abuse_fdc(bytes, size);
    return 0;
}
