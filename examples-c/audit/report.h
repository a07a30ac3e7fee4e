/* The output for people: the verdict, the market, the cost of stability, the scope,
   and then how each agent gains. */

#ifndef AUDIT_REPORT_H
#define AUDIT_REPORT_H

#include "search.h"

void print_report(const Market *market, const Findings *findings, const Options *options);

#endif
