/* Long reads, which show how far they are once loading has taken a second. */
#pragma once

#include "loading/files.h"

void progress_begin(void);
void progress_end(void);

bool read_with_progress(const struct file *file, uint64_t offset, void *to, size_t size,
                        struct problem *problem);
