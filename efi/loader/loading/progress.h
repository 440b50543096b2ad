/* Long reads, which show how far they are once loading has taken a second. */
#pragma once

#include "loader/loading/files.h"

void progress_begin(void);
void progress_end(void);

/* Call it with the file's size at the end. */
void show_unpacking(const struct file *file, uint64_t done);

bool read_with_progress(const struct file *file, uint64_t offset, void *to, size_t size,
                        struct problem *problem);
