/* The 32-bit loader has this in place of the assist. */
#include "loader/assist/assist.h"

bool assist_choose(struct plan *plan, struct problem *problem)
{
    return plan->settings.assist != ASSIST_YES ||
           refuse(problem, "assist = yes cannot work: it needs 64-bit firmware");
}

bool assist_prepare(__attribute__((unused)) struct plan *plan,
                    __attribute__((unused)) struct problem *problem)
{
    return true;
}

bool assist_hide_host(__attribute__((unused)) const struct plan *plan,
                      __attribute__((unused)) struct problem *problem)
{
    return true;
}

void assist_find_audio(__attribute__((unused)) struct plan *plan)
{
}
