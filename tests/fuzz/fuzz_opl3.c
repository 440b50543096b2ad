/* Any bytes as a guest's accesses to the YMF262. */
#include "abuse_opl3.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    abuse_opl3(bytes, size);
    return 0;
}
