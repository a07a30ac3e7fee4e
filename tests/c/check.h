/* Assertions that stop at the first failure and say where it is. */

#ifndef CHECK_H
#define CHECK_H

#include <stdio.h>
#include <stdlib.h>

#include "twosided.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))

/* What a loop is working on, for the failure message. */
extern const char *subject;

#define CHECK(condition) check(condition, #condition, __FILE__, __LINE__)
#define EXPECT(status, call) expect(TWOSIDED_##status, call, __FILE__, __LINE__)

/* The call, which takes `fault`, must give this status and this place. */
#define EXPECT_AT(status, call, side_, agent_, position_, value_)                                 \
    do {                                                                                          \
        twosided_fault *fault = dirty(sizeof *fault);                                             \
        EXPECT(status, call);                                                                     \
        CHECK(fault->side == (side_) && fault->agent == (agent_));                                \
        CHECK(fault->position == (position_) && fault->value == (value_));                        \
    } while (0)

static inline void check(int holds, const char *what, const char *file, int line) {
    if (!holds) {
        fprintf(stderr, "%s:%d: %s: failed: %s\n", file, line, subject, what);
        exit(EXIT_FAILURE);
    }
}

static inline void expect(twosided_status expected, twosided_status status, const char *file,
                          int line) {
    if (status != expected) {
        fprintf(stderr, "%s:%d: %s: expected \"%s\", got \"%s\"\n", file, line, subject,
                twosided_status_message(expected), twosided_status_message(status));
        exit(EXIT_FAILURE);
    }
}

#endif
