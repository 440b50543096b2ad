/* Any bytes as downshift.ini, and as load options. */
#include "loader/settings/options.h"
#include "parse_settings.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    char text[OPTIONS_ROOM];
    struct settings settings;
    struct problem problem;

    parse_settings(bytes, size);
    settings_reset(&settings);
    if (options_decode(bytes, size, size % 2, text, &problem))
        options_apply(text, &settings, &problem);
    return 0;
}
