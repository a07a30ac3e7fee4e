/* Line-buffered output without stdio, which would want a heap. */

#ifndef CONSOLE_H
#define CONSOLE_H

#include <stdint.h>

void print_char(char character);
void print_text(const char *text);
void print_number(uint32_t number);

#endif
