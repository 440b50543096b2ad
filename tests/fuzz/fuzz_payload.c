/* Any bytes as a payload, by their content and as the kind that the last picks; and as a drive. */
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
    fake_reset();
    fake_add_file("file", bytes, size, size);
    machine.settings.drives[machine.settings.drive_count++] =
        (struct drive_setting){PAYLOAD_FILE, .name = "file"};
    fake_load_named("");
    return 0;
}
