/* Builds a paragraph piece by piece, and prints it wrapped. */

#ifndef AUDIT_PROSE_H
#define AUDIT_PROSE_H

#include <stdint.h>

#include "system.h"

FORMATS_LIKE_PRINTF(1, 2) void say(const char *format, ...);

/* Says the first few of these ids, counted from 1, and how many more there are. */
void say_ids(const uint32_t *ids, size_t len);

/* The first line is indented by `indent`, and the others by two more unless it is 0. */
void end_paragraph(int indent);

static inline const char *plural(uint64_t count) { return count == 1 ? "" : "s"; }

#endif
