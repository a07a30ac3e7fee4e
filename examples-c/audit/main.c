/*
 * Reads a market in the text format, and tells who can gain by which misreport.
 *
 *     cc -pthread *.c $(pkg-config --cflags --libs twosided) -o audit
 *
 * The library counts ids from 0. The file and all that is printed count from 1.
 */

#include "facts.h"
#include "fail.h"
#include "report.h"
#include "table.h"

int main(int argc, char **argv) {
    use_binary_streams();
    Options options = parse_options(argc, argv);
    Market market = load_market(&options);
    /* A table has no room for them. */
    if (options.matching || options.csv) print_missed_quotas(&market, stderr, "audit: warning: ");

    if (options.matching) {
        print_matching(&market, options.csv);
    } else {
        Findings findings = search(&market, &options);
        if (options.csv)
            print_table(&market, &findings, options.full);
        else
            print_report(&market, &findings, &options);
        free_findings(&findings);
    }
    free_market(&market);
    return close_output();
}
