/* One downshift.ini from --default, --config and --set, each winning over the one before. */
#pragma once

#include "loader/settings/ini.h"
#include "request.h"

/* Parses the merged settings into `menu`, and writes them to the request's output if it has one. */
bool merge_settings(const struct request *request, struct menu *menu, struct problem *problem);
