/* The board, for programs that run under an operating system. */

#include <stdio.h>

#include "board.h"

void board_write(const char *bytes, size_t len) {
    fwrite(bytes, 1, len, stdout);
}
