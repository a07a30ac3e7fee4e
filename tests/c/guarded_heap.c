/* Linked into an example with --wrap, this puts each of its allocations, dirty, right
   before a guard page. */

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "guard.h"

void *__real_malloc(size_t bytes);
void __real_free(void *start);

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct block {
    void *start;
    size_t bytes;
    struct block *next;
} *blocks;

void *__wrap_malloc(size_t bytes) {
    struct block *block = __real_malloc(sizeof *block);
    if (!block) abort();
    /* One byte stands in for an empty array of any type, so it must be aligned for any. */
    if (bytes == 1) bytes = _Alignof(max_align_t);
    pthread_mutex_lock(&lock);
    *block = (struct block){guard_map(bytes, AT_END), bytes, blocks};
    blocks = block;
    pthread_mutex_unlock(&lock);
    return block->start;
}

/* Takes a block off the list; NULL if the C library allocated it for itself. */
static struct block *take(void *start) {
    pthread_mutex_lock(&lock);
    struct block **link = &blocks;
    while (*link && (*link)->start != start) link = &(*link)->next;
    struct block *block = *link;
    if (block) *link = block->next;
    pthread_mutex_unlock(&lock);
    return block;
}

static void release(struct block *block) {
    guard_unmap(block->start, block->bytes);
    __real_free(block);
}

void __wrap_free(void *start) {
    struct block *block = take(start);
    if (block)
        release(block);
    else
        __real_free(start);
}

void *__wrap_realloc(void *start, size_t bytes) {
    void *moved = __wrap_malloc(bytes);
    if (!start) return moved;
    struct block *old = take(start);
    if (!old) abort();
    memcpy(moved, start, old->bytes < bytes ? old->bytes : bytes);
    release(old);
    return moved;
}
