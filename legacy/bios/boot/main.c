/* The first C code in real mode. */
#include "boot/post.h"
#include "boot/start.h"
#include "frame/damage.h"
#include "frame/service.h"
#include "video/video.h"

struct handoff handoff;

_Noreturn void bios_main(void);

void bios_main(void)
{
    check_code();
    post();
    video_init();
    if (damage.cause)
        report_damage();
    print_from_loader(handoff.notices);
    start_payload();
}
