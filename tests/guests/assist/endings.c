/* Goes wrong in the way that its argument names, for the assist to report. */
#include <hw/apic.h>
#include <pmode/pmode.h>
#include <string.h>

#define APIC     0xfee00000
#define SMAP     0x534d4150
#define RESERVED 2

static const uint16_t empty_table[3];
static const char *way;
static struct {
    uint64_t start, size;
    uint32_t type;
} ranges[64];

static void read_memory_map(void)
{
    struct real_registers call = {0};

    for (unsigned i = 0; i < 64 && (!i || call.ebx); i++) {
        call.eax = 0xe820;
        call.edx = SMAP;
        call.ecx = sizeof(*ranges);
        call.es = program_segment();
        call.di = (uintptr_t)&ranges[i];
        real_interrupt(0x15, &call);
    }
}

/* The host is where reserved memory reads as all ones, and stays so. */
static void jump_into_the_host(void)
{
    for (unsigned i = 0; i < 64; i++) {
        for (uint32_t at = 0; ranges[i].type == RESERVED && at < ranges[i].size; at += PAGE_SIZE) {
            volatile uint32_t *word = pointer_to(ranges[i].start + at);

            if (!(ranges[i].start >> 20) || ranges[i].start >= 0x80000000 || *word != UINT32_MAX)
                continue;
            *word = 0;
            if (*word == UINT32_MAX)
                ((void (*)(void))word)();
            *word = UINT32_MAX;
        }
    }
}

static int go_wrong(void)
{
    void *apic = pointer_to(APIC + APIC_VERSION);

    if (!strcmp(way, "fault"))
        __asm__ volatile("lidt %0; ud2" : : "m"(empty_table), "a"(0x600df00d));
    if (!strcmp(way, "interrupt")) {
        irq_start();
        pic_set_masks(~1);
        __asm__ volatile("lidt %0; sti; 1: jmp 1b" : : "m"(empty_table));
    }
    if (!strcmp(way, "instruction"))
        __asm__ volatile("fsubs (%0)" : : "a"(apic));
    if (!strcmp(way, "stack"))
        __asm__ volatile("mov %%ds, %%ecx; mov %%ecx, %%ss; mov %0, %%esp; int3"
                         :
                         : "a"(apic)
                         : "ecx");
    if (!strcmp(way, "wild"))
        jump_into_the_host();
    if (!strcmp(way, "reset"))
        outb(0x92, 1);
    return 0;
}

int main(__attribute__((unused)) int count, char **words)
{
    way = words[1];
    read_memory_map();
    return pmode_run(go_wrong);
}
