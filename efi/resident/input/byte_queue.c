#include "resident/input/byte_queue.h"

void byte_queue_put(struct byte_queue *queue, uint8_t byte)
{
    if (queue->count < BYTE_QUEUE_SIZE)
        queue->bytes[(queue->first + queue->count++) % BYTE_QUEUE_SIZE] = byte;
}

int byte_queue_take(struct byte_queue *queue)
{
    if (!queue->count)
        return NO_BYTE;
    queue->count--;
    return queue->bytes[queue->first++ % BYTE_QUEUE_SIZE];
}
