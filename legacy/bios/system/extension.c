#include "system/extension.h"

#include <downshift/extension.h>

#include "frame/service.h"
#include "report/finish.h"
#include "video/refresh.h"

bool extension_service(struct regs *regs)
{
    if (regs->ebx != DOWNSHIFT_SIGNATURE)
        return false;
    if (regs->ax == DOWNSHIFT_QUERY)
        extension_query(regs);
    else if (regs->ax == DOWNSHIFT_REFRESH)
        refresh_now();
    else if (regs->ax == DOWNSHIFT_EXIT)
        finish(regs->cl);
    else
        return false;
    set_carry(regs, false);
    return true;
}
