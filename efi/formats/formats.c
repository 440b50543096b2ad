#include "formats/formats.h"

#include "formats/com.h"

bool formats_load(struct load *load)
{
    *load->launch = (struct launch){0};
    if (load->settings->payload_source == PAYLOAD_TOUR)
        return tour_load(load);
    if (!load->platform->open(&load->file, load->settings->payload, false, load->problem))
        return false;

    bool loaded = com_load(load);
    load->platform->close(&load->file);
    return loaded;
}
