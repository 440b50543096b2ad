/* The tour: from real mode into protected mode, through its interrupts, and back. */
#include "tour.h"

ONLY_32_BIT static int in_protected_mode(void)
{
    show_32_bit_code();
    route_interrupts();
    install_handlers();
    count_ticks();
    survive_exception();
    return 0;
}

int main(int argc, char **argv)
{
    options_parse(argc, argv);
    report_title();
    show_real_mode();
    remember_real_mode();
    pmode_run16(show_16_bit_code);
    pmode_run(in_protected_mode);
    show_return();
    return report_end();
}
