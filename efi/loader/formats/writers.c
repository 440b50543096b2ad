#include "loader/formats/writers.h"

#include "loader/settings/words.h"

static bool is_same_file(const struct platform *platform, const char *left, const char *right)
{
    char identities[2][PATH_ROOM];

    return platform->identify(left, identities[0]) && platform->identify(right, identities[1]) &&
           same_word(identities[0], identities[1]);
}

static bool check_pair(const struct load *load, const struct origin *writer,
                       const struct origin *other)
{
    if (writer->disk == other->disk &&
        (writer->disk || is_same_file(load->platform, writer->name, other->name)))
        return refuse(load->problem, "%s: it is writable, and also in use as %s; name it once",
                      writer->name, other->name);
    /* An image that is only read does the stick no harm, and the log is closed by then. */
    if (!writer->disk && other->holds_loader && other->writable)
        return refuse(load->problem,
                      "%s: it is writable, and so is %s, which holds it; that would ruin the "
                      "stick, so make only one writable",
                      writer->name, other->name);
    return true;
}

bool check_writers(const struct load *load)
{
    const struct origin *origins = load->launch->origins;

    for (const struct origin *one = origins; one < origins + DRIVE_SLOTS; one++) {
        if (one->name && !one->disk && load->settings->verbose &&
            is_same_file(load->platform, one->name, LOG_FILE_NAME))
            return refuse(load->problem, "%s: verbose = yes writes its log there; rename it",
                          one->name);
        for (const struct origin *other = origins; other < origins + DRIVE_SLOTS; other++)
            if (one->writable && other != one && other->name && !check_pair(load, one, other))
                return false;
    }
    return true;
}
