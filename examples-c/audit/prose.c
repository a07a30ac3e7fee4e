#include "prose.h"

#include <inttypes.h>
#include <stdarg.h>

#include "fail.h"

enum { COLUMNS = 100, MOST_IDS = 10 };

static char *paragraph;
static size_t paragraph_len;

void say(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    size_t len = (size_t)vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    paragraph = resize(paragraph, paragraph_len + len + 1, 1);
    va_start(arguments, format);
    vsnprintf(paragraph + paragraph_len, len + 1, format, arguments);
    va_end(arguments);
    paragraph_len += len;
}

void say_ids(const uint32_t *ids, size_t len) {
    for (size_t i = 0; i < len && i < MOST_IDS; i++) say(" %" PRIu32, ids[i] + 1);
    if (len > MOST_IDS) say(" and %zu more", len - MOST_IDS);
}

void end_paragraph(int indent) {
    int margin = indent;
    for (size_t start = 0, len; start < paragraph_len; start += len + 1) {
        len = paragraph_len - start;
        if (len > (size_t)(COLUMNS - margin)) {
            len = (size_t)(COLUMNS - margin);
            while (len > 0 && paragraph[start + len] != ' ') len--;
        }
        printf("%*s%.*s\n", margin, "", (int)len, paragraph + start);
        if (indent > 0) margin = indent + 2;
    }
    free(paragraph);
    paragraph = NULL;
    paragraph_len = 0;
}
