#include "loader/formats/com.h"

#include <contract/dos.h>
#include <hw/memory_map.h>

#include "text/bytes.h"

#define DOS_ADDRESS  (DOS_SEGMENT << PARAGRAPH_SHIFT)
#define PSP_ADDRESS  (DOS_PROGRAM_SEGMENT << PARAGRAPH_SHIFT)
#define SEGMENT_SIZE 0x10000

/* A host that only checks a payload has none of the built-in programs. */
static bool place_built_in(struct load *load, const char *name, uint32_t address,
                           const struct packed *image)
{
    return !image ||
           unpack(place_from_memory(load, place(load, name, address, image->size)), image);
}

/* As from COMMAND.COM, the text starts with the space that followed the program's name. */
static bool place_tail(struct load *load)
{
    const char *args = load->settings->args;
    size_t length = *args ? 1 + strlen(args) : 0;

    if (length > DOS_TAIL_MAX)
        return refuse_payload(load, "args has %zu bytes, but a DOS command line holds %d",
                              length - 1, DOS_TAIL_MAX - 1);

    char *tail =
        place_from_memory(load, place(load, "the command tail", PSP_ADDRESS + DOS_TAIL_OFFSET,
                                      COM_ORIGIN - DOS_TAIL_OFFSET));
    if (!tail)
        return false;
    tail[0] = length;
    if (length) {
        tail[1] = ' ';
        memcpy(tail + 2, args, length - 1);
    }
    tail[1 + length] = '\r';
    return true;
}

static bool prepare(struct load *load)
{
    if (load->conventional_end < PSP_ADDRESS + SEGMENT_SIZE)
        return refuse_payload(load, "only %u KiB of conventional memory are free",
                              load->conventional_end / KIB);
    load->launch->start = (struct start){
        .mode = START_REAL,
        .cs = DOS_SEGMENT,
        .data_segment = DOS_SEGMENT,
        .ss = DOS_PROGRAM_SEGMENT, /* with SP at 0, the top of the program's segment */
        .interrupts_on = true,
    };
    return place_built_in(load, "the DOS calls", DOS_ADDRESS, load->platform->dos) &&
           place_tail(load);
}

bool com_load(struct load *load)
{
    if (load->file.size > COM_MAX_SIZE)
        return refuse_payload(load,
                              "%llu bytes, but a .COM program has at most %d; if it is something "
                              "else, set kind",
                              (unsigned long long)load->file.size, COM_MAX_SIZE);

    uint32_t size = load->file.size;

    add_to_summary(load, ".COM program, %u bytes", size);
    return prepare(load) &&
           place_from_file(load, place(load, load->file.name, PSP_ADDRESS + COM_ORIGIN, size),
                           &load->file, 0, size);
}

bool tour_load(struct load *load)
{
    load->file.name = "the tour";
    load->launch->takes_machine = true;
    add_to_summary(load, "from real mode into protected mode and back");
    return prepare(load) &&
           place_built_in(load, load->file.name, PSP_ADDRESS + COM_ORIGIN, load->platform->tour);
}
