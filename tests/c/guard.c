#define _DEFAULT_SOURCE
#include "guard.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

static size_t page_size(void) { return (size_t)sysconf(_SC_PAGESIZE); }

static size_t whole_pages(size_t bytes) {
    return (bytes + page_size() - 1) / page_size() * page_size();
}

static char *page_of(void *block) { return (char *)block - (uintptr_t)block % page_size(); }

static void require(int succeeded) {
    if (!succeeded) {
        perror("guard pages");
        abort();
    }
}

void *guard_map(size_t bytes, enum edge edge) {
    size_t inside = whole_pages(bytes);
    char *start =
        mmap(NULL, inside + 2 * page_size(), PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    require(start != MAP_FAILED);
    start += page_size();
    require(mprotect(start, inside, PROT_READ | PROT_WRITE) == 0);
    memset(start, DIRT, inside);
    return edge == AT_START ? start : start + inside - bytes;
}

void guard_unmap(void *block, size_t bytes) {
    require(munmap(page_of(block) - page_size(), whole_pages(bytes) + 2 * page_size()) == 0);
}

void guard_make_read_only(void *block, size_t bytes) {
    require(mprotect(page_of(block), whole_pages(bytes), PROT_READ) == 0);
}
