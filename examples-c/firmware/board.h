/* What the firmware needs of a board. */

#ifndef BOARD_H
#define BOARD_H

#include <stddef.h>

void board_write(const char *bytes, size_t len);

#endif
