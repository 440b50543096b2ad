/* The 32-bit loader has this in place of the assist. */
#include "assist/assist.h"

bool assist_choose(struct plan *plan, struct problem *problem)
{
    return plan->settings.assist != ASSIST_YES ||
           refuse(problem, "assist = yes cannot work: it needs 64-bit firmware");
}
