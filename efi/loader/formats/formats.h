/* From settings to a launch, for every kind of payload and the drives beside it. */
#pragma once

#include "loader/formats/load.h"

/* The caller fills the first part of `load`, and clears the rest. */
bool formats_load(struct load *load);

/* Only looks. It needs the platform, the settings and a problem; KIND_AUTO if it cannot tell. */
enum payload_kind formats_kind(struct load *load);
