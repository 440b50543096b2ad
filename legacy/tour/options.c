/* The tour's arguments: `args = seconds=5 trips=1000 apic=off` in downshift.ini. */
#include "tour.h"

#define SECONDS_MAX 3600
#define TRIPS_MAX   1000000

struct options options = {.seconds = 1, .trips = 10};

static bool parse_number(const char *word, const char *key, unsigned max, unsigned *number)
{
    if (strncmp(word, key, strlen(key)) != 0)
        return false;

    char *end;
    *number = strtoul(word + strlen(key), &end, 10);
    return !*end && *number >= 1 && *number <= max;
}

void options_parse(int argc, char **argv)
{
    for (int i = 1; i < argc; i++) {
        if (strcmp(argv[i], "apic=off") == 0) {
            options.apic_off = true;
        } else if (!parse_number(argv[i], "seconds=", SECONDS_MAX, &options.seconds) &&
                   !parse_number(argv[i], "trips=", TRIPS_MAX, &options.trips)) {
            printf("downshift: error: args: the tour takes seconds=1..%u, trips=1..%u and apic=off,"
                   " but not '%s'\n",
                   SECONDS_MAX, TRIPS_MAX, argv[i]);
            exit(DOWNSHIFT_EXIT_ERROR);
        }
    }
}
