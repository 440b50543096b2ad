/* Any bytes as a payload: found out from their content, and as the kind that the last one picks. */
#include "fake_machine.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    for (int forced = 0; forced <= (size > 0); forced++) {
        fake_reset();
        fake_add_file("extra", "extra", 5, 5000);
        machine.settings.kind = forced ? bytes[size - 1] % (KIND_LINUX + 1) : KIND_AUTO;
        machine.settings.initrd = "extra";
        machine.settings.args = "vga=ask mem=48M";
        fake_load("file", bytes, size);
    }
    return 0;
}
