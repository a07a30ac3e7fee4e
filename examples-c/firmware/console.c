#include "console.h"

#include "board.h"

void print_char(char character) {
    static char line[128];
    static size_t len;
    line[len++] = character;
    if (character == '\n' || len == sizeof line) {
        board_write(line, len);
        len = 0;
    }
}

void print_text(const char *text) {
    while (*text) print_char(*text++);
}

void print_number(uint32_t number) {
    char digits[10];
    size_t len = 0;
    do {
        digits[len++] = (char)('0' + number % 10);
        number /= 10;
    } while (number);
    while (len) print_char(digits[--len]);
}
