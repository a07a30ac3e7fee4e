/*
 * Records library calls as lines of JSON, which are the same on every target:
 *
 *     {"args":[0],"call":"match","answer":[1,null,0]}
 *
 * The arguments and answers have the shapes of the JavaScript module, which replays them;
 * {"map":[[key,value],...]} stands for a Map.
 * On a Cortex-M, a line that begins with "stack" follows for each function called.
 */

#ifndef TRANSCRIPT_H
#define TRANSCRIPT_H

#include <stdbool.h>
#include <twosided.h>

/* For calls that locate bad input. */
extern twosided_fault fault;

/*
 * Formats are JSON with ' for ", and:
 *     %u  uint32_t, TWOSIDED_NONE as null      %g  uint64_t below 2^32
 *     %b  const twosided_buffer *              %s  const char *
 */
void given(const char *format, ...);
void answered(const char *format, ...);
void more(const char *format, ...);

/* Separates entry `index` of an array from the one before. */
void comma(size_t index);

bool called(const char *name, twosided_status status, uint32_t stack_used);
void end_transcript(void);

#if defined(__ARM_ARCH_PROFILE) && __ARM_ARCH_PROFILE == 'M'

enum { PAINTED_WORDS = 768, PAINT = 0x5a17c0de };

/* These are inlined because a frame of their own would lie in the painted words. */
#define INLINED static inline __attribute__((always_inline))

INLINED volatile uint32_t *painted_words(void) {
    uint32_t *stack_pointer;
    __asm__ volatile("mov %0, sp" : "=r"(stack_pointer));
    return stack_pointer - PAINTED_WORDS;
}

INLINED void paint_stack(void) {
    volatile uint32_t *words = painted_words();
    for (uint32_t word = 0; word < PAINTED_WORDS; word++) words[word] = PAINT;
}

INLINED uint32_t stack_used(void) {
    volatile uint32_t *words = painted_words();
    uint32_t untouched = 0;
    while (untouched < PAINTED_WORDS && words[untouched] == PAINT) untouched++;
    return 4 * (PAINTED_WORDS - untouched);
}

#else

static inline void paint_stack(void) {}

static inline uint32_t stack_used(void) {
    return 0;
}

#endif

extern twosided_status last_status;

/* Calls twosided_NAME after `given`, and tells whether it succeeded. The arguments must call nothing. */
#define CALL(name, ...) \
    (paint_stack(), last_status = twosided_##name(__VA_ARGS__), called(#name, last_status, stack_used()))

#endif
