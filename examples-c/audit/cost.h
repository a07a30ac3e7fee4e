/* What stability costs the proposers: what they could gain with each other's help. */

#ifndef AUDIT_COST_H
#define AUDIT_COST_H

#include "market.h"

void print_cost_of_stability(const Market *market);

#endif
