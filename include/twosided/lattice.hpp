// Part of twosided.hpp: all the stable matchings of a market.

#ifndef TWOSIDED_LATTICE_HPP
#define TWOSIDED_LATTICE_HPP

#include "memory.hpp"

namespace twosided {

/// Each pair's proposer leaves its receiver for the next pair's, and the last for the first's.
struct Rotation {
    std::vector<Pair> pairs;
    /// Lower-numbered rotations that must come first.
    std::vector<Id> predecessors;
};

/// A stable matching, and the sum or the maximum of ranks that it makes least.
struct Optimum {
    std::vector<Id> matching;
    std::uint64_t cost = 0;
};

/// A snapshot on the heap, made by `market.lattice(workspace)`; it needs neither of them
/// afterwards. One thread may use it at a time, and a copy is independent.
class Lattice {
public:
    /// Steps the lattice's one listing, so it is an input iterator.
    class Iterator {
    public:
        using iterator_category = std::input_iterator_tag;
        using value_type = std::vector<Id>;
        using difference_type = std::ptrdiff_t;
        using pointer = const value_type *;
        using reference = const value_type &;

        Iterator() = default;
        reference operator*() const { return matching_; }
        pointer operator->() const { return &matching_; }
        Iterator &operator++() {
            twosided_buffer out = {matching_.data(), matching_.size(), 0};
            std::uint32_t found = 0;
            // The only failure is a lattice that is empty, and so has no matchings.
            if (twosided_lattice_next(lattice_, &out, &found) != TWOSIDED_OK || !found) lattice_ = nullptr;
            return *this;
        }
        Iterator operator++(int) {
            Iterator before = *this;
            ++*this;
            return before;
        }
        friend bool operator==(const Iterator &a, const Iterator &b) { return a.lattice_ == b.lattice_; }
        friend bool operator!=(const Iterator &a, const Iterator &b) { return !(a == b); }

    private:
        friend Lattice;
        Iterator(twosided_lattice *lattice, Id proposers) : lattice_(lattice), matching_(proposers) { ++*this; }

        twosided_lattice *lattice_ = nullptr;
        value_type matching_;
    };

    /// Starts the listing over. It gives each stable matching once, the proposers' best first.
    Iterator begin() {
        if (twosided_lattice_rewind(handle()) != TWOSIDED_OK) return end();
        return {handle(), proposers_};
    }
    Iterator end() { return {}; }

    /// The number of stable matchings, or `limit` if that is less. The time grows with the answer.
    Result<std::uint64_t> count(std::uint64_t limit = UINT64_MAX) {
        std::uint64_t found = 0;
        const Error error = {twosided_lattice_count(handle(), limit, &found)};
        return {error, found};
    }

    Result<std::vector<Pair>> stable_pairs() {
        return detail::counted<std::vector<Pair>, twosided_pair_buffer>(
            [&](twosided_pair_buffer *out) { return Error{twosided_lattice_stable_pairs(handle(), out)}; });
    }

    /// In an order in which they can be applied.
    Result<std::vector<Rotation>> rotations() {
        std::uint32_t total = 0;
        if (const twosided_status status = twosided_lattice_rotation_count(handle(), &total)) return Error{status};
        std::vector<Rotation> all;
        Rotation room = {std::vector<Pair>(proposers_), std::vector<Id>(total)};
        for (Id rotation = 0; rotation < total; ++rotation) {
            twosided_pair_buffer pairs = {room.pairs.data(), room.pairs.size(), 0};
            twosided_buffer before = {room.predecessors.data(), room.predecessors.size(), 0};
            if (const twosided_status status = twosided_lattice_rotation(handle(), rotation, &pairs, &before))
                return Error{status};
            all.push_back({{pairs.pairs, pairs.pairs + pairs.len}, {before.ids, before.ids + before.len}});
        }
        return {Error{}, std::move(all)};
    }

    Result<Optimum> egalitarian() { return optimum<std::uint64_t>(twosided_lattice_egalitarian); }
    Result<Optimum> minimum_regret() { return optimum<std::uint32_t>(twosided_lattice_minimum_regret); }

    /// For calls to the C interface; null if it is empty: default-made, or moved from.
    twosided_lattice *handle() { return static_cast<twosided_lattice *>(memory_.data()); }

private:
    template <class> friend class BasicMarket;

    twosided_status fill(const twosided_market *market, twosided_workspace *workspace, Id proposers) {
        proposers_ = proposers;
        std::size_t bytes = 0;
        twosided_status status = twosided_lattice_size(market, workspace, &bytes);
        if (status == TWOSIDED_OK) status = memory_.allocate(bytes);
        twosided_lattice *made;
        return status != TWOSIDED_OK ? status : twosided_lattice_init(memory_.data(), bytes, market, workspace, &made);
    }

    template <class Cost, class Function> Result<Optimum> optimum(Function function) {
        std::vector<Id> matching(proposers_);
        twosided_buffer out = {matching.data(), matching.size(), 0};
        Cost cost = 0;
        const Error error = {function(handle(), &out, &cost)};
        return {error, Optimum{std::move(matching), cost}};
    }

    detail::HeapMemory memory_;
    Id proposers_ = 0;
};

} // namespace twosided

#endif // TWOSIDED_LATTICE_HPP
