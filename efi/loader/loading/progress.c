#include "loader/loading/progress.h"

#include <hw/memory_map.h>

#include "loader/firmware/console.h"
#include "loader/loading/timer.h"

/* One read would be a little faster, but some firmware hangs on reads of a few MiB. */
#define PIECE_SIZE MIB

static EFI_EVENT timer;

void progress_begin(void)
{
    timer = second_timer_start();
}

void progress_end(void)
{
    if (timer)
        boot_services->CloseEvent(timer);
    timer = NULL;
}

static bool is_due(void)
{
    return timer && boot_services->CheckEvent(timer) == EFI_SUCCESS;
}

void show_unpacking(const struct file *file, uint64_t done)
{
    static bool showing;
    bool is_over = done == file->size;

    if (is_over ? showing : is_due()) {
        console_print("\rdownshift: unpacking %s: %3u%%%s", file->name,
                      (unsigned)(done * 100 / file->size), is_over ? "\n" : "");
        showing = !is_over;
    }
}

static void show(const struct file *file, size_t done, size_t size)
{
    console_print("\rdownshift: loading %s: %zu of %zu MiB", file->name, done / MIB, size / MIB);
}

bool read_with_progress(const struct file *file, uint64_t offset, void *to, size_t size,
                        struct problem *problem)
{
    bool good = true, showing = false;

    for (size_t done = 0; good && done < size;) {
        size_t piece = size - done < PIECE_SIZE ? size - done : PIECE_SIZE;

        if (done && is_due()) {
            show(file, done, size);
            showing = true;
        }
        good = file_read(file, offset + done, (uint8_t *)to + done, piece, problem);
        done += piece;
    }
    if (showing && good)
        show(file, size, size);
    if (showing)
        console_print("\n");
    return good;
}
