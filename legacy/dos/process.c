/* Starts the program as DOS would, and ends it. */
#include <downshift/extension.h>

#include "dos.h"
#include "file_names.h"
#include "frame/callout.h"
#include "frame/far.h"
#include "layout.h"

#define TERMINATE_VECTOR      0x20
#define DOS_VECTOR            0x21
#define RETURN_ADDRESS_VECTOR 0x22
#define RESIDENT_VECTOR       0x27
#define FAST_CONSOLE_VECTOR   0x29

#define OPCODE_INT  0xcd
#define OPCODE_RETF 0xcb

#define OPEN_FILES   20
#define CLOSED_FILE  0xff
#define CONSOLE_FILE 1

#define START_SP 0xfffe
#define START_CX 0x00ff
#define START_BP 0x091c

struct __attribute__((packed)) file_control_block {
    struct fcb_name name;
    uint32_t unused;
};

/* The program segment prefix, up to the command tail, which the loader has put in place. */
struct __attribute__((packed)) psp {
    uint8_t terminate_code[2];
    uint16_t end_segment;
    uint8_t unused1[6];
    struct far_pointer saved_vectors[3];
    uint16_t parent;
    uint8_t files[OPEN_FILES];
    uint16_t environment;
    uint32_t saved_stack;
    uint16_t file_count;
    struct far_pointer file_table;
    uint8_t unused2[24];
    uint8_t call_code[3];
    uint8_t unused3[9];
    struct file_control_block arguments[2];
    uint32_t unused4;
};

_Static_assert(sizeof(struct psp) == DOS_TAIL_OFFSET, "PSP layout");

/* No variables, then a count of one string: the program's path. */
static const char environment[] = "\0\0\1\0A:\\PROGRAM.COM";

_Static_assert(sizeof(environment) <= ENVIRONMENT_PARAGRAPHS << PARAGRAPH_SHIFT, "it must fit");

extern const char int1b_entry[], int20_entry[], int21_entry[], int23_entry[], int29_entry[];

void dos_exit(uint8_t code)
{
    struct regs regs = {0};

    regs.ax = DOWNSHIFT_EXIT;
    regs.ebx = DOWNSHIFT_SIGNATURE;
    regs.cl = code;
    for (;;)
        call_interrupt(DOWNSHIFT_INTERRUPT, &regs);
}

void terminate_service(void)
{
    dos_exit(0);
}

void control_c_service(void)
{
    dos_exit(EXIT_CONTROL_C);
}

/* Returns the program's first AX, which says whether its two arguments name a bad drive. */
static uint16_t write_psp(uint16_t end_segment)
{
    struct far_pointer tail = {DOS_TAIL_OFFSET + 1, DOS_PROGRAM_SEGMENT};
    struct psp psp = {
        .terminate_code = {OPCODE_INT, TERMINATE_VECTOR},
        .end_segment = end_segment,
        .parent = DOS_PROGRAM_SEGMENT,
        .environment = ENVIRONMENT_SEGMENT,
        .file_count = OPEN_FILES,
        .file_table = {offsetof(struct psp, files), DOS_PROGRAM_SEGMENT},
        .call_code = {OPCODE_INT, DOS_VECTOR, OPCODE_RETF},
    };

    far_read(psp.saved_vectors, 0, RETURN_ADDRESS_VECTOR * sizeof(*ivt), sizeof(psp.saved_vectors));
    memset(psp.files, CLOSED_FILE, sizeof(psp.files));
    memset(psp.files, CONSOLE_FILE, CONSOLE_HANDLES);

    uint8_t al = parse_argument(&tail, &psp.arguments[0].name);
    uint8_t ah = parse_argument(&tail, &psp.arguments[1].name);
    far_write(DOS_PROGRAM_SEGMENT, 0, &psp, sizeof(psp));
    return ah << 8 | al;
}

/* Nothing documents most of these values, but the smallest programs count on them. */
static _Noreturn void start_program(uint16_t ax)
{
    struct regs regs = {0};

    regs.ax = ax;
    regs.cx = START_CX;
    regs.bp = START_BP;
    regs.si = COM_ORIGIN;
    regs.di = regs.caller_esp = START_SP;
    regs.dx = regs.ds = regs.es = regs.caller_ss = DOS_PROGRAM_SEGMENT;
    /* A RET goes to the PSP's int 20h. */
    far_write16(DOS_PROGRAM_SEGMENT, START_SP, 0);
    leave_bios(&regs, (struct far_pointer){COM_ORIGIN, DOS_PROGRAM_SEGMENT}, true);
}

_Noreturn void dos_main(void)
{
    uint16_t end_segment = bda.memory_kib * (KIB >> PARAGRAPH_SHIFT);

    set_vector(CONTROL_BREAK_VECTOR, far_pointer_to(int1b_entry));
    set_vector(TERMINATE_VECTOR, far_pointer_to(int20_entry));
    set_vector(DOS_VECTOR, far_pointer_to(int21_entry));
    set_vector(RETURN_ADDRESS_VECTOR, far_pointer_to(int20_entry));
    set_vector(CONTROL_C_VECTOR, far_pointer_to(int23_entry));
    set_vector(RESIDENT_VECTOR, far_pointer_to(int20_entry));
    set_vector(FAST_CONSOLE_VECTOR, far_pointer_to(int29_entry));
    blocks_init(end_segment);
    far_write(ENVIRONMENT_SEGMENT, 0, environment, sizeof(environment));
    start_program(write_psp(end_segment));
}
