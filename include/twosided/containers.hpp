// Part of twosided.hpp: what holds arguments and answers.

#ifndef TWOSIDED_CONTAINERS_HPP
#define TWOSIDED_CONTAINERS_HPP

#include <algorithm>
#include <array>
#include <cstddef>
#include <initializer_list>
#include <iterator>
#include <type_traits>
#include <vector>

#include "result.hpp"

namespace twosided {

/// Up to N items, held inline: the answers of a FixedMarket.
template <class T, std::size_t N> class FixedVector {
public:
    using value_type = T;
    std::size_t size() const { return size_; }
    bool empty() const { return size_ == 0; }
    T *data() { return items_.data(); }
    const T *data() const { return items_.data(); }
    const T *begin() const { return data(); }
    const T *end() const { return data() + size_; }
    const T &operator[](std::size_t index) const { return items_[index]; }
    /// Stops at N.
    void resize(std::size_t count) { size_ = std::min(count, N); }
    friend bool operator==(const FixedVector &a, const FixedVector &b) {
        return std::equal(a.begin(), a.end(), b.begin(), b.end());
    }
    friend bool operator!=(const FixedVector &a, const FixedVector &b) { return !(a == b); }

private:
    // Never empty: to the library, a null buffer means that no answer is wanted.
    std::array<T, std::max<std::size_t>(N, 1)> items_{};
    std::size_t size_ = 0;
};

/// Lists back to back, as in a CSR matrix: agent a's is ids[starts[a]] up to ids[starts[a + 1]].
struct FlatLists {
    std::vector<Id> ids;
    std::vector<std::size_t> starts;
};

/// A flag of the manipulations in C++ alone: leave the strategy's `matching` empty. Copying it out
/// is most of what a question costs once the run is held. `what_if` gives it from the lists.
inline constexpr std::uint32_t without_matching = std::uint32_t{1} << 31;

/// An optimal manipulation; see twosided_strategy.
template <class Ids> struct BasicStrategy {
    Ids matching, proposer_list, receiver_list, pushed_up;
    std::uint64_t gain = 0;
};

/// The truth, until given a list for one proposer, one receiver or both. The lists
/// are borrowed, so a temporary is refused.
class Misreport {
public:
    template <class List> Misreport by_proposer(Id proposer, const List &list) const {
        Misreport both = *this;
        both.lists_.proposer = proposer;
        both.lists_.proposer_list = std::data(list);
        both.lists_.proposer_len = std::size(list);
        return both;
    }
    template <class List> Misreport by_receiver(Id receiver, const List &list) const {
        Misreport both = *this;
        both.lists_.receiver = receiver;
        both.lists_.receiver_list = std::data(list);
        both.lists_.receiver_len = std::size(list);
        return both;
    }
    template <class List> void by_proposer(Id, const List &&) const = delete;
    template <class List> void by_receiver(Id, const List &&) const = delete;
    const twosided_misreport *handle() const { return &lists_; }

private:
    twosided_misreport lists_ = {none, none, nullptr, 0, nullptr, 0};
};

namespace detail {

/// A parameter that takes a braced list or any contiguous container of T.
template <class T> struct View {
    View() = default;
    View(const std::initializer_list<T> &list) : data(std::data(list)), size(list.size()) {}
    template <class Container, class = decltype(std::data(std::declval<const Container &>()))>
    View(const Container &items) : data(std::data(items)), size(std::size(items)) {
        static_assert(std::is_convertible_v<decltype(std::data(items)), const T *>,
                      "ids, ranks and seats must be twosided::Id, starts std::size_t, and scores double");
    }
    const T *data = nullptr;
    std::size_t size = 0;
};

template <class T> using BracedRows = std::initializer_list<std::initializer_list<T>>;

/// A size too large for a count stays too large.
inline Id to_count(std::size_t size) { return static_cast<Id>(std::min<std::size_t>(size, none)); }

/// Asks for the answer's length, then for the answer.
template <class Out, class Buffer, class Ask> Result<Out> counted(Ask ask) {
    Out answer;
    Buffer out = {};
    Error error = ask(&out);
    if (error.status == TWOSIDED_OK && out.len > 0) {
        answer.resize(out.len);
        out = {answer.data(), answer.size(), 0};
        error = ask(&out);
    }
    return {error, std::move(answer)};
}

} // namespace detail

} // namespace twosided

#endif // TWOSIDED_CONTAINERS_HPP
