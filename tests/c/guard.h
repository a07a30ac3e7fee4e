/* Memory between two pages that fault when touched. */

#ifndef GUARD_H
#define GUARD_H

#include <stddef.h>

#define DIRT 0xA5

/* A block can touch only one of its guards, so the tests run once for each. */
enum edge { AT_START, AT_END };

/* `bytes` bytes of DIRT. A multiple of a type's size is aligned for that type. */
void *guard_map(size_t bytes, enum edge edge);
void guard_unmap(void *block, size_t bytes);
void guard_make_read_only(void *block, size_t bytes);

#endif
