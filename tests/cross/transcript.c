#include "transcript.h"

#include <stdarg.h>
#include <string.h>

#include "console.h"

twosided_fault fault;
twosided_status last_status;

static bool line_is_open;

static struct {
    const char *name;
    uint32_t bytes;
} deepest[128];

static void print_id(uint32_t id) {
    if (id == TWOSIDED_NONE) {
        print_text("null");
    } else {
        print_number(id);
    }
}

static void print_ids(const twosided_buffer *buffer) {
    print_char('[');
    for (size_t index = 0; index < buffer->len; index++) {
        comma(index);
        print_id(buffer->ids[index]);
    }
    print_char(']');
}

static void print_string(const char *text) {
    print_char('"');
    for (; *text; text++) {
        if (strchr("\"\\\n", *text)) print_char('\\');
        print_char(*text == '\n' ? 'n' : *text);
    }
    print_char('"');
}

static void print_format(const char *format, va_list values) {
    for (; *format; format++) {
        if (*format != '%') {
            print_char(*format == '\'' ? '"' : *format);
        } else if (*++format == 'u') {
            print_id(va_arg(values, uint32_t));
        } else if (*format == 'g') {
            const uint64_t gain = va_arg(values, uint64_t);
            print_id(gain >> 32 ? TWOSIDED_NONE : (uint32_t)gain);
        } else if (*format == 'b') {
            print_ids(va_arg(values, const twosided_buffer *));
        } else {
            print_string(va_arg(values, const char *));
        }
    }
}

#define PRINT_ARGUMENTS(format)       \
    do {                              \
        va_list values;               \
        va_start(values, format);     \
        print_format(format, values); \
        va_end(values);               \
    } while (0)

static void end_line(void) {
    if (line_is_open) print_text("}\n");
    line_is_open = false;
}

void given(const char *format, ...) {
    end_line();
    line_is_open = true;
    fault = (twosided_fault){TWOSIDED_NONE, TWOSIDED_NONE, TWOSIDED_NONE, TWOSIDED_NONE};
    print_text("{\"args\":[");
    PRINT_ARGUMENTS(format);
}

void answered(const char *format, ...) {
    print_text(",\"answer\":");
    PRINT_ARGUMENTS(format);
}

void more(const char *format, ...) {
    PRINT_ARGUMENTS(format);
}

void comma(size_t index) {
    if (index) print_char(',');
}

bool called(const char *name, twosided_status status, uint32_t stack_used) {
    size_t slot = 0;
    while (deepest[slot].name && strcmp(deepest[slot].name, name)) slot++;
    deepest[slot].name = name;
    if (stack_used > deepest[slot].bytes) deepest[slot].bytes = stack_used;

    more("],'call':%s", name);
    if (status) {
        char message[192];
        twosided_fault_message(status, &fault, message, sizeof message);
        more(",'status':%u,'message':%s", (uint32_t)status, message);
    }
    return status == TWOSIDED_OK;
}

void end_transcript(void) {
    end_line();
    for (size_t slot = 0; deepest[slot].bytes; slot++) {
        more("stack twosided_");
        print_text(deepest[slot].name);
        more(" %u\n", deepest[slot].bytes);
    }
}
