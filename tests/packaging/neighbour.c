/* Calls both Rust libraries. */

#include <stdbool.h>
#include <twosided.h>

bool neighbour_unwinds(void);

int main(void) { return !(twosided_market_size(2, 2) > 0 && neighbour_unwinds()); }
