#include "machine_check.h"

int main(void)
{
    static const struct {
        const char *name;
        void (*check)(void);
    } parts[] = {
        {"The disk", check_disk},
        {"The timer", check_timer},
        {"The chips that programs drive themselves: real, or the assist's", check_chips},
        {"The PCI cards", check_cards},
        {"The keyboard", check_keys},
        {"The mouse", check_mouse},
        {"The screen", check_screen},
    };

    for (size_t i = 0; i < sizeof(parts) / sizeof(*parts); i++) {
        record_heading(parts[i].name);
        parts[i].check();
    }
    record_heading("The end");
    return check_summary();
}
