#include "resident/screen.h"

void screen_refresh(enum refresh_cause cause)
{
    (void)cause;
}
