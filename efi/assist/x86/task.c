/*
 * Intel SDM volume 3, "Task Switching". Before the exit, the processor has checked the gate, the
 * privilege levels and the busy bit.
 */
#include "assist/x86/task.h"

#include <x86/tss.h>

#include "assist/x86/stack.h"
#include "assist/x86/task_segments.h"
#include "text/bytes.h"

/* Type bits of a TSS's descriptor. */
#define TSS_BUSY    2
#define TSS_32_BITS 8

#define TSS16_SIZE      44
#define TSS16_IP_OFFSET 14
#define TSS_DEBUG_TRAP  1 /* T */

#define DEFINED_FLAGS  0x003f7fd5
#define DR6_BT         0x8000
#define DR7_LOCAL_BITS 0x155 /* L0 to L3, and LE */
#define ERROR_EXTERNAL 1     /* EXT */

/* Both kinds of TSS have these in a row, as words or as doublewords. The LDT's selector follows. */
enum slot {
    SLOT_IP,
    SLOT_FLAGS,
    SLOT_REGISTERS,
    SLOT_SEGMENTS = SLOT_REGISTERS + RDI + 1
};

struct layout {
    uint8_t size, first_slot, slot_size, segments;
};

static struct layout layout_of(const struct cached_segment *tss)
{
    if (type_of(tss) & TSS_32_BITS)
        return (struct layout){sizeof(struct tss), offsetof(struct tss, eip), 4, GS + 1};
    return (struct layout){TSS16_SIZE, TSS16_IP_OFFSET, 2, DS + 1};
}

/* A switch saves these and no more: CR3, the LDT and the inner stacks are only ever read. */
static struct place place_saved_state(struct step *step)
{
    const struct cached_segment *tss = &step->cpu->segments[TR];
    struct layout layout = layout_of(tss);
    unsigned size = (SLOT_SEGMENTS + layout.segments) * layout.slot_size;

    if (tss->limit < layout.first_slot + size - 1)
        raise_about(step, EXC_TS, tss->selector);
    return place_at_linear(step, tss->base + layout.first_slot, size, ACCESS_SYSTEM | ACCESS_WRITE);
}

static void save_state(struct step *step, const struct place *state,
                       const struct task_switch *request)
{
    const struct processor *cpu = step->cpu;
    struct layout layout = layout_of(&cpu->segments[TR]);
    unsigned size = layout.slot_size;
    uint32_t flags = cpu->rflags | (request->is_fault ? FLAG_RF : 0);

    if (request->cause == TASK_BY_IRET)
        flags &= ~FLAG_NT;
    place_put(step, state, SLOT_IP * size, size, request->return_rip);
    place_put(step, state, SLOT_FLAGS * size, size, flags);
    for (unsigned n = RAX; n <= RDI; n++)
        place_put(step, state, (SLOT_REGISTERS + n) * size, size, cpu->registers[n]);
    for (unsigned n = ES; n < layout.segments; n++)
        place_put(step, state, (SLOT_SEGMENTS + n) * size, 2, cpu->segments[n].selector);
}

static void set_busy(struct step *step, const struct place *type, bool is_busy)
{
    place_put(step, type, 0, 1,
              (place_get(step, type, 0, 1) & ~TSS_BUSY) | (is_busy ? TSS_BUSY : 0));
}

static bool nests(const struct task_switch *request)
{
    return request->cause == TASK_BY_CALL || request->cause == TASK_BY_GATE;
}

/* Finds every place before it writes to one, so that a fault leaves the old task as it was. */
static void leave_task(struct step *step, const struct task_switch *request,
                       const struct cached_segment *next, struct tss *contents)
{
    uint16_t old = step->cpu->segments[TR].selector;
    unsigned size = layout_of(next).size;

    if ((type_of(next) & ~(TSS_BUSY | TSS_32_BITS)) != SEG_TSS16 || next->limit < size - 1 ||
        !(next->rights & DESCRIPTOR_PRESENT) || next->selector & SELECTOR_LOCAL)
        raise_about(step, EXC_TS, next->selector);

    struct place old_state = place_saved_state(step);
    struct place new_tss = place_at_linear(step, next->base, size, ACCESS_SYSTEM);
    struct place new_type = place_type_byte(step, next->selector);

    if (nests(request)) {
        /* The old task stays busy until an IRET follows this link back to it. */
        struct place link = place_at_linear(step, next->base, 2, ACCESS_SYSTEM | ACCESS_WRITE);

        place_put(step, &link, 0, 2, old);
    } else {
        struct place old_type = place_type_byte(step, old);

        set_busy(step, &old_type, false);
    }
    save_state(step, &old_state, request);
    if (request->cause != TASK_BY_IRET)
        set_busy(step, &new_type, true);
    place_read(step, &new_tss, 0, contents, size);
}

static uint32_t get_slot(const struct tss *contents, struct layout layout, unsigned slot)
{
    const uint8_t *bytes = (const uint8_t *)contents + layout.first_slot + slot * layout.slot_size;
    uint32_t value = 0;

    memcpy(&value, bytes, layout.slot_size);
    return value;
}

static void load_state(struct processor *cpu, const struct tss *contents, struct layout layout)
{
    bool is_16_bit = layout.slot_size == 2;

    cpu->rip = get_slot(contents, layout, SLOT_IP);
    cpu->rflags = (get_slot(contents, layout, SLOT_FLAGS) & DEFINED_FLAGS) | FLAG_ALWAYS_SET;
    /* The manual says only that the upper halves are not kept. Bochs sets them to ones. */
    for (unsigned n = RAX; n <= RDI; n++)
        cpu->registers[n] =
            get_slot(contents, layout, SLOT_REGISTERS + n) | (is_16_bit ? ~0xffffU : 0);
    for (unsigned n = ES; n <= GS; n++)
        cpu->segments[n].selector =
            n < layout.segments ? get_slot(contents, layout, SLOT_SEGMENTS + n) : 0;
    cpu->segments[LDTR].selector = get_slot(contents, layout, SLOT_SEGMENTS + layout.segments);
    if (!is_16_bit && cpu->cr0 & CR0_PG)
        cpu->cr3 = contents->cr3;
}

/* The point of no return is past: an exception from here on belongs to the new task. */
static void enter_task(struct step *step, const struct task_switch *request,
                       const struct cached_segment *next, const struct tss *contents)
{
    struct processor *cpu = step->cpu;
    struct layout layout = layout_of(next);

    cpu->segments[TR] = *next;
    cpu->segments[TR].rights |= TSS_BUSY << DESCRIPTOR_TYPE_SHIFT;
    cpu->cr0 |= CR0_TS;
    cpu->dr7 &= ~DR7_LOCAL_BITS;
    load_state(cpu, contents, layout);
    if (nests(request))
        cpu->rflags |= FLAG_NT;
    load_task_segments(step);
    if (request->has_error_code)
        stack_push(step, layout.slot_size, request->error_code);
    if (cpu->rip > cpu->segments[CS].limit)
        step_raise(step, EXC_GP, 0);
    if (contents->debug_trap & TSS_DEBUG_TRAP && !failed(step)) {
        cpu->dr6 |= DR6_BT;
        step_raise(step, EXC_DB, 0);
    }
}

enum outcome switch_task(struct processor *cpu, const struct bus *bus,
                         const struct task_switch *request, struct exception *exception)
{
    struct step step = {.cpu = cpu, .bus = bus};
    struct cached_segment next = read_descriptor(&step, request->selector);
    struct tss contents = {0}; /* a 16-bit TSS fills only the start */

    leave_task(&step, request, &next, &contents);
    if (!failed(&step))
        enter_task(&step, request, &next, &contents);
    if (request->is_external && step.exception.vector >= EXC_TS && step.exception.vector <= EXC_GP)
        step.exception.error_code |= ERROR_EXTERNAL;
    return step_finish(&step, exception);
}
