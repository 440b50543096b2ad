/* Any bytes as what a program does to the VGA, and the painter after it. */
#include "vga_script.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    run_vga_script(bytes, size);
    return 0;
}
