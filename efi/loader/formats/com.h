/* DOS .COM programs: flat, at offset 100h of one segment. */
#pragma once

#include "loader/formats/load.h"

bool com_load(struct load *load);

/* The tour is a .COM program that needs no file. */
bool tour_load(struct load *load);
