/* Bytes that wait for a PS/2 line. */
#pragma once

#include <stdint.h>

#define BYTE_QUEUE_SIZE 32
#define NO_BYTE         (-1)

struct byte_queue {
    uint8_t bytes[BYTE_QUEUE_SIZE];
    uint8_t first, count;
};

/* A full queue loses the byte. */
void byte_queue_put(struct byte_queue *queue, uint8_t byte);

/* The oldest byte, or NO_BYTE. */
int byte_queue_take(struct byte_queue *queue);
