#include "request.h"

#include <stdio.h>
#include <string.h>

static const char usage[] =
    "usage: downshift-check stick|settings [--config FILE] [--default KEY=VALUE]...\n"
    "           [--set KEY=VALUE]... [--file NAME PATH]... [--search DIR]... [--output INI]\n"
    "       downshift-check inspect FILE [the same options]\n"
    "This is a part of the downshift command, which is the one to use.\n";

/* Returns how many arguments the option took, or 0. */
static int take_option(char **next, struct request *request)
{
    if (!next[0] || !next[1])
        return 0;
    if (!strcmp(*next, "--file") && next[2]) {
        list_append(&request->names, next[1]);
        list_append(&request->paths, next[2]);
        return 3;
    }
    if (!strcmp(*next, "--config"))
        request->config = next[1];
    else if (!strcmp(*next, "--output"))
        request->output = next[1];
    else if (!strcmp(*next, "--default"))
        list_append(&request->defaults, next[1]);
    else if (!strcmp(*next, "--set"))
        list_append(&request->overrides, next[1]);
    else if (!strcmp(*next, "--search"))
        list_append(&request->folders, next[1]);
    else
        return 0;
    return 2;
}

bool request_parse(int count, char **arguments, struct request *request)
{
    int used = 2;

    *request = (struct request){.command = count > 1 ? arguments[1] : ""};
    bool good = !strcmp(request->command, "stick") || !strcmp(request->command, "settings");
    if (!strcmp(request->command, "inspect") && count > used) {
        request->subject = arguments[used++];
        good = true;
    }
    while (good && used < count) {
        int taken = take_option(arguments + used, request);

        used += taken;
        good = taken;
    }
    if (!good)
        fputs(usage, stderr);
    return good;
}
