/* Any bytes as a deflate stream, which must mean to the loader what they mean to zlib. */
#include "beside_zlib.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    if (size)
        inflate_beside_zlib(bytes, size - 1, 1 + bytes[size - 1]);
    return 0;
}
