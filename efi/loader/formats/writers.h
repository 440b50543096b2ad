/* Whoever writes to a file system believes that nobody else does, and two such writers ruin it. */
#pragma once

#include "loader/formats/load.h"

#define LOG_FILE_NAME "downshift.log"

/* Refuses a launch that could write a file or a disk and reach it in a second way too. */
bool check_writers(const struct load *load);
