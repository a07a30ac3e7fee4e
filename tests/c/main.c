/* The misuse suite. `make test` runs it plainly, and `make check-safety` under checkers. */

#include "fixture.h"

int main(void) {
    test_memory();
    test_loads();
    test_rows();
    test_queries();
    test_answers();
    test_findings();
    test_overlaps();
    test_lattice();
    test_held();
    test_groups();
    test_helpers();
    test_threads();
    return 0;
}
