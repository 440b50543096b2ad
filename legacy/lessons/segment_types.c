/* The eight types of code and data segment, and what each lets a program do. */
#include <pmode/check.h>

static const struct kind {
    const char *name;
    enum segment_type type;
    bool readable, writable, executable, expands_down;
} kinds[] = {
    {"data, read-only", SEG_DATA_RO, .readable = true},
    {"data, writable", SEG_DATA_RW, .readable = true, .writable = true},
    {"data, read-only, expand-down", SEG_DATA_RO_DOWN, .readable = true, .expands_down = true},
    {"data, writable, expand-down", SEG_DATA_RW_DOWN, .readable = true, .writable = true,
     .expands_down = true},
    {"code, execute-only", SEG_CODE_X, .executable = true},
    {"code, readable", SEG_CODE_XR, .readable = true, .executable = true},
    {"code, execute-only, conforming", SEG_CODE_X_CONFORMING, .executable = true},
    {"code, readable, conforming", SEG_CODE_XR_CONFORMING, .readable = true, .executable = true},
};

__asm__(".pushsection .text\n"
        "far_return: lret\n"
        ".popsection");

/* A wrong type is refused when the selector is loaded, and the error code is that selector. */
static void check_load(const char *what, const struct attempt *load, bool legal, uint16_t selector)
{
    if (legal)
        check_allowed(what, load);
    else
        check_fault(what, load, EXC_GP, selector);
}

static void try_kind(const struct kind *kind)
{
    static uint8_t byte;
    uint16_t selector = gdt_add((struct segment){
        .base = linear_address(NULL),
        .limit = kind->expands_down ? 0 : SEGMENT_LIMIT_64K,
        .type = kind->type,
        .big = true,
    });

    check_heading(kind->name);
    check_load("load FS", TRY("mov %%ax, %%fs", .eax = selector), kind->readable, selector);
    check_load("load SS", TRY("mov %%ax, %%ss", .eax = selector), kind->writable, selector);
    check_load("far call",
               TRY_AFTER("pushl %%eax; pushl $far_return", "lcalll *(%%esp)", .eax = selector),
               kind->executable, selector);
    if (!kind->readable)
        return;

    /* A write is checked later, at each access, and its error code is 0. */
    const struct attempt *write =
        TRY_AFTER("mov %%ax, %%fs", "incb %%fs:(%%edx)", .eax = selector, .edx = (uintptr_t)&byte);
    if (kind->writable)
        check_allowed("write", write);
    else
        check_fault_if_enforced("write", write, EXC_GP, 0);
}

static int lesson(void)
{
    for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++)
        try_kind(&kinds[i]);
    return check_summary();
}

int main(void)
{
    return pmode_run(lesson);
}
