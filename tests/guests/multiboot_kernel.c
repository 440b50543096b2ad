/*
 * A Multiboot kernel that prints what it was handed. It reads the information by the
 * specification's offsets, not with the loader's structs. -DVIDEO=W,H,D asks for a video mode.
 */
#include <hw/uart.h>
#include <x86/cpu.h>

#define HEADER_MAGIC 0x1badb002
#ifdef VIDEO
#define HEADER_FLAGS 7
#else
#define HEADER_FLAGS 3
#define VIDEO        0, 0, 0
#endif

enum {
    FLAGS = 0,
    MEM_LOWER = 4,
    MEM_UPPER = 8,
    CMDLINE = 16,
    MODS_COUNT = 20,
    MODS_ADDR = 24,
    MMAP_LENGTH = 44,
    MMAP_ADDR = 48,
    VBE_CONTROL_INFO = 72,
    VBE_MODE_INFO = 76,
    VBE_MODE = 80,
    FRAMEBUFFER_ADDR = 88,
    FRAMEBUFFER_PITCH = 96,
    FRAMEBUFFER_WIDTH = 100,
    FRAMEBUFFER_HEIGHT = 104,
    FRAMEBUFFER_BPP = 108,
    FRAMEBUFFER_TYPE = 109,
    RED_POSITION = 112,
    RED_SIZE = 113,
    TYPE_RGB = 1,
    HAS_VBE = 0x800,
};

/* In VBE's two blocks. */
enum {
    VBE_MODE_LIST = 14,
    VBE_PITCH = 16,
    VBE_WIDTH = 18,
    VBE_HEIGHT = 20,
    VBE_DEPTH = 25,
    VBE_ADDRESS = 40,
};

__attribute__((used, section(".text.unlikely"))) static const uint32_t header[] = {
    HEADER_MAGIC, HEADER_FLAGS, -(HEADER_MAGIC + HEADER_FLAGS), [8] = 0, VIDEO};
__attribute__((used)) static uint8_t stack[0x1000];
static volatile uint32_t untouched[0x40000];

__asm__(".text\n"
        ".globl _start\n"
        "_start: mov $stack + 0x1000, %esp\n"
        "pushf\n"
        "push %ebx\n"
        "push %eax\n"
        "call kernel_main\n");

static uint32_t word_at(uint32_t address)
{
    return *(const uint32_t *)address;
}

static uint16_t half_at(uint32_t address)
{
    return *(const uint16_t *)address;
}

static uint8_t byte_at(uint32_t address)
{
    return *(const uint8_t *)address;
}

static void print(const char *text)
{
    while (*text)
        uart_send(UART_COM1, *text++);
}

static void print_values(const char *name, const uint32_t *values, unsigned count)
{
    print(name);
    for (unsigned i = 0; i < count; i++) {
        print(" ");
        for (int shift = 28; shift >= 0; shift -= 4)
            uart_send(UART_COM1, "0123456789abcdef"[values[i] >> shift & 0xf]);
    }
    print("\n");
}

#define REPORT(name, ...)                             \
    print_values(name ":", (uint32_t[]){__VA_ARGS__}, \
                 sizeof((uint32_t[]){__VA_ARGS__}) / sizeof(uint32_t))

static void report_text(const char *name, uint32_t text)
{
    print(name);
    print((const char *)text);
    print("\n");
}

static void report_module(uint32_t module)
{
    uint32_t sum = 0;

    for (uint32_t next = word_at(module); next < word_at(module + 4); next++)
        sum += byte_at(next);
    REPORT("module", word_at(module), word_at(module + 4), sum);
    report_text("string: ", word_at(module + 8));
}

static void report_vbe(uint32_t info)
{
    uint32_t control = word_at(info + VBE_CONTROL_INFO), mode = word_at(info + VBE_MODE_INFO);
    uint32_t list = half_at(control + VBE_MODE_LIST + 2) * 16 + half_at(control + VBE_MODE_LIST);

    REPORT("vbe", word_at(control), half_at(info + VBE_MODE), half_at(mode + VBE_WIDTH),
           half_at(mode + VBE_HEIGHT), byte_at(mode + VBE_DEPTH), half_at(mode + VBE_PITCH),
           word_at(mode + VBE_ADDRESS));
    for (; half_at(list) != UINT16_MAX; list += 2)
        REPORT("offered", half_at(list));
}

/* The top left quarter goes red. */
static void paint(uint32_t info)
{
    uint32_t red = ((1 << byte_at(info + RED_SIZE)) - 1) << byte_at(info + RED_POSITION);
    uint32_t pixel_size = (byte_at(info + FRAMEBUFFER_BPP) + 7) / 8;

    for (uint32_t y = 0; y < word_at(info + FRAMEBUFFER_HEIGHT) / 2; y++) {
        volatile uint8_t *row =
            (uint8_t *)word_at(info + FRAMEBUFFER_ADDR) + y * word_at(info + FRAMEBUFFER_PITCH);

        for (uint32_t i = 0; i < word_at(info + FRAMEBUFFER_WIDTH) / 2 * pixel_size; i++)
            row[i] = red >> i % pixel_size * 8;
    }
}

__attribute__((used)) static void kernel_main(uint32_t magic, uint32_t info, uint32_t eflags)
{
    uint32_t dirt = 0, map = word_at(info + MMAP_ADDR);

    for (unsigned i = 0; i < sizeof(untouched) / sizeof(*untouched); i++)
        dirt |= untouched[i];
    REPORT("\nstate", magic, read_cr0(), eflags, dirt);
    REPORT("memory", word_at(info + FLAGS), word_at(info + MEM_LOWER), word_at(info + MEM_UPPER));
    report_text("command: ", word_at(info + CMDLINE));
    for (uint32_t i = 0; i < word_at(info + MODS_COUNT); i++)
        report_module(word_at(info + MODS_ADDR) + 16 * i);
    for (uint32_t range = map; range < map + word_at(info + MMAP_LENGTH);
         range += word_at(range) + 4)
        if (!word_at(range + 8))
            REPORT("range", word_at(range + 4), word_at(range + 12), word_at(range + 20));
    REPORT("video", byte_at(info + FRAMEBUFFER_TYPE), word_at(info + FRAMEBUFFER_WIDTH),
           word_at(info + FRAMEBUFFER_HEIGHT), byte_at(info + FRAMEBUFFER_BPP),
           word_at(info + FRAMEBUFFER_PITCH), word_at(info + FRAMEBUFFER_ADDR));
    if (word_at(info + FLAGS) & HAS_VBE)
        report_vbe(info);
    if (byte_at(info + FRAMEBUFFER_TYPE) == TYPE_RGB)
        paint(info);
    print("kernel done\n");
    for (;;)
        halt();
}
