/* Reads the file, and matches it with the true lists. */

#ifndef AUDIT_MARKET_H
#define AUDIT_MARKET_H

#include <twosided.h>

#include "options.h"

typedef struct {
    twosided_market *lists;
    twosided_workspace *run;      /* holds the run of the true lists, so that no question repeats it */
    uint32_t count[2];            /* by side */
    twosided_buffer matching;     /* each proposer's partner */
    twosided_buffer seats;        /* each receiver's */
    twosided_buffer lower_quotas; /* each receiver's; empty without --quotas */
} Market;

Market load_market(const Options *options);
void free_market(Market *market);

/* For another thread, while nothing uses `market->run`. Release it with free. */
twosided_workspace *copy_run(const Market *market);
uint32_t rank_of(const Market *market, uint32_t side, uint32_t agent, uint32_t other);
uint32_t list_len(const Market *market, uint32_t side, uint32_t agent);

#endif
