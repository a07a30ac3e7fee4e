// twosided for C++17: a thin layer over twosided.h, whose comments are the manual
// of each call. MIT OR Apache-2.0. Nothing here needs exceptions or RTTI.
//
// Flags, models and statuses are the C constants. Whatever can fail returns a Result.

#ifndef TWOSIDED_HPP
#define TWOSIDED_HPP

// <windows.h> makes these two macros, which would break std::min and std::max.
#pragma push_macro("min")
#pragma push_macro("max")
#undef min
#undef max

#include "twosided/lottery.hpp"
#include "twosided/market.hpp"
#include "twosided/quotas.hpp"

#pragma pop_macro("max")
#pragma pop_macro("min")

#endif // TWOSIDED_HPP
