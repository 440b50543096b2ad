/* Int 13h's drives, as the stand-in controllers get them, and those controllers' parts. */
#pragma once

#include "assist/board/board.h"
#include "assist/devices/disk_image.h"

extern const struct part ide_part, floppy_part;

/* The next drive of a kind after `last`, which is NULL at first. NULL at the end. */
const struct disk_image *image_after(const struct plan *plan, enum drive_kind kind,
                                     const struct disk_image *last);

/* One start-up line about a drive that no controller will have. */
void image_announce_absence(const struct disk_image *image, const char *cause);

/* controller_irq.c. For a controller's `struct irq_output`. */
void controller_irq_set(unsigned irq, bool level);
/* Before the first call for a line. */
void controller_irq_start(unsigned irq);
