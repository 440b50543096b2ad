#include "background.h"

#include <hw/pit.h>

#include "bios.h"
#include "clock.h"
#include "refresh.h"

void background_tick(void)
{
    refresh_on_tick();
}

void background_poll(void)
{
}
