// What the tests of twosided.hpp share.

#ifndef CHECK_HPP
#define CHECK_HPP

#include <twosided.hpp>

#define CHECK(...) check((__VA_ARGS__), #__VA_ARGS__, __FILE__, __LINE__)

using twosided::Id;
using twosided::Misreport;
using twosided::none;
using twosided::Side;
using List = std::vector<Id>;
using Lists = std::vector<List>;

inline void check(bool holds, const char *claim, const char *file, int line) {
    if (holds) return;
    std::fprintf(stderr, "%s:%d: false: %s\n", file, line, claim);
    std::exit(1);
}

template <class Ids> bool same(const Ids &found, std::initializer_list<Id> expected) {
    return std::equal(found.begin(), found.end(), expected.begin(), expected.end());
}

template <class Ids> bool gives(const twosided::Result<Ids> &result, std::initializer_list<Id> expected) {
    return same(result.value(), expected);
}

template <class T> bool fails(const twosided::Result<T> &result, twosided_status status) {
    return !result.ok() && result.error().status == status;
}

/// `place` is the side, the agent, the position and the value.
template <class T>
bool fails(const twosided::Result<T> &result, twosided_status status, std::initializer_list<Id> place) {
    const twosided_fault fault = result.error().fault;
    return fails(result, status) && same(std::array{fault.side, fault.agent, fault.position, fault.value}, place);
}

/// Two stable matchings, {1, 0, 2} and {0, 1, 2}. Receiver 0 can force the second.
template <class Market> Market small_market() {
    Market market;
    market.load({{1, 0, 2}, {0, 1, 2}, {0, 1, 2}}, {{0, 1, 2}, {1, 0, 2}, {0, 1, 2}}).value();
    return market;
}

#endif
