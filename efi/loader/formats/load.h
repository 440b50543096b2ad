/* A payload or a drive on its way from a file to a launch: the steps that every format takes. */
#pragma once

#include <hw/memory_map.h>

#include "loader/formats/platform.h"
#include "loader/settings/settings.h"
#include "plan/launch.h"

/* Enough for every signature but a CD's: a Multiboot header may lie anywhere in it. */
#define HEAD_SIZE    8192
#define SUMMARY_SIZE 256

struct load {
    /* From the caller. */
    const struct platform *platform;
    const struct settings *settings;
    const struct memory_map *map;
    uint32_t conventional_end;
    const struct display *display;
    struct launch *launch;
    struct problem *problem;

    /* What is being loaded, and into which of the launch's drives. */
    struct drive_setting named;
    unsigned slot;

    struct source file;
    /* What a compressed file holds, and zeros up to a whole CD sector. `file` has its size then. */
    struct block unpacked;
    char extension[sizeof(".img")]; /* the end of the image's own name */
    uint8_t head[HEAD_SIZE];        /* the file's start, padded with zeros */

    enum payload_kind kind;
    /* For people: what the payload is, and how it starts. */
    char summary[SUMMARY_SIZE];
};

static inline bool is_payload(const struct load *load)
{
    return load->slot < PAYLOAD_SLOTS;
}

/* Whether the file's content decides its kind, and no setting. */
static inline bool is_detected(const struct load *load)
{
    return !is_payload(load) || load->settings->kind == KIND_AUTO;
}

/* For messages. A part of one counts. */
static inline unsigned long long mib_in(uint64_t size)
{
    return align_up(size, MIB) / MIB;
}

/* Like problem_describe() and refuse(), with the payload's name in front. */
#define describe_fault(load, format, ...) \
    problem_describe((load)->problem, "%s: " format, (load)->file.name, ##__VA_ARGS__)
#define refuse_payload(...) (describe_fault(__VA_ARGS__), false)

PRINTF_LIKE(2) void add_to_summary(struct load *load, const char *format, ...);

/* Refuses the payload as cut short unless it holds these bytes. */
bool payload_holds(struct load *load, uint64_t offset, uint64_t size, const char *what);
bool payload_read(struct load *load, uint64_t offset, void *to, size_t size, const char *what);

/*
 * After payload_holds() has refused. A drive may be there to be rescued, so it only gets a remark;
 * for the payload, the problem names the `kind` that boots it all the same.
 */
bool forgive_shortness(struct load *load, const char *kind);

/* Opens the named file for reading, and reads its head. */
bool load_open(struct load *load);
bool load_read_head(struct load *load);

/* Closes the file, unless a drive needs it. */
void load_close(struct load *load);

void load_set_extension(struct load *load, const char *name, size_t length);

/* Opens an initrd or a module for reading. Its size fits in 32 bits. */
bool open_companion(struct load *load, struct source *file, const char *path);

/* Adds a placement, and keeps later allocations off its target. */
struct placement *place(struct load *load, const char *name, uint32_t address, uint32_t size);

/* Reads part of a file to be a placement's source. Add every placement first. */
bool place_from_file(struct load *load, struct placement *placement, const struct source *file,
                     uint64_t offset, uint32_t size);

/* Gives a placement zeros as its source, for the caller to fill in. NULL if no memory is left. */
void *place_from_memory(struct load *load, struct placement *placement);
