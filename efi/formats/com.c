#include "formats/com.h"

#include <contract/dos.h>
#include <hw/memory_map.h>

#include "text/bytes.h"

#define DOS_ADDRESS  (DOS_SEGMENT << PARAGRAPH_SHIFT)
#define PSP_ADDRESS  (DOS_PROGRAM_SEGMENT << PARAGRAPH_SHIFT)
#define SEGMENT_SIZE 0x10000

static void place_built_in(struct placement *placement, const struct built_in *image)
{
    placement->source = image->start;
    placement->source_size = image->end - image->start;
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

/* Returns the program's placement, still without a source, or NULL. */
static struct placement *prepare(struct load *load, uint32_t size)
{
    const struct built_in *dos = &load->platform->dos;

    if (load->conventional_end < PSP_ADDRESS + SEGMENT_SIZE) {
        describe_fault(load, "only %u KiB of conventional memory are free",
                       load->conventional_end / KIB);
        return NULL;
    }
    place_built_in(place(load, "the DOS calls", DOS_ADDRESS, dos->end - dos->start), dos);
    load->launch->start = (struct start){
        .mode = START_REAL,
        .cs = DOS_SEGMENT,
        .data_segment = DOS_SEGMENT,
        .ss = DOS_PROGRAM_SEGMENT, /* with SP at 0, the top of the program's segment */
        .interrupts_on = true,
    };

    struct placement *program = place(load, load->file.name, PSP_ADDRESS + COM_ORIGIN, size);
    return place_tail(load) ? program : NULL;
}

bool com_load(struct load *load)
{
    if (load->file.size > COM_MAX_SIZE)
        return refuse_payload(load,
                              "%llu bytes, but a .COM program has at most %d; if it is something "
                              "else, set kind",
                              (unsigned long long)load->file.size, COM_MAX_SIZE);

    uint32_t size = load->file.size;
    struct placement *program = prepare(load, size);

    add_to_summary(load, ".COM program, %u bytes", size);
    return program && place_from_file(load, program, &load->file, 0, size);
}

bool tour_load(struct load *load)
{
    const struct built_in *tour = &load->platform->tour;

    load->file.name = "the tour";

    struct placement *program = prepare(load, tour->end - tour->start);
    if (!program)
        return false;
    place_built_in(program, tour);
    load->launch->takes_machine = true;
    add_to_summary(load, "from real mode into protected mode and back");
    return true;
}
