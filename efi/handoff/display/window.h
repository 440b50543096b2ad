/* The VGA's memory window, A0000h to BFFFFh, on a machine whose display is no VGA. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Returns whether it holds data, after trying the processor's own way to make it so. */
bool window_open(volatile uint32_t *framebuffer, size_t framebuffer_size);

/* Repeats on another processor what window_open() did on the first. */
void window_open_on_this_cpu(void);
