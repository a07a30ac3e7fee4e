// Part of twosided.hpp: loading a market's lists and seats.

#ifndef TWOSIDED_LOADING_HPP
#define TWOSIDED_LOADING_HPP

#include <limits>
#include <string_view>

#include "storage.hpp"

namespace twosided {

namespace detail {

/// Its public members are BasicMarket's too.
template <class Memory> class Loading : public Storage<Memory> {
    using Base = Storage<Memory>;

public:
    using Base::count;

    /// Starts over with as many agents as there are rows, then `set_lists` for each side.
    template <class ProposerRows = BracedRows<Id>, class ReceiverRows = BracedRows<Id>>
    Result<> load(const ProposerRows &proposers, const ReceiverRows &receivers) {
        Result<> done = this->start({{to_count(std::size(proposers)), to_count(std::size(receivers))},
                                     {sum_of_lengths(proposers), sum_of_lengths(receivers)}});
        if (done.ok()) done = store_rows(Side::proposers, proposers);
        return done.ok() ? store_rows(Side::receivers, receivers) : done;
    }

    /// Starts over at the size of a file in the text format, then loads it.
    Result<> read_text(std::string_view text, std::uint32_t flags = 0, std::uint64_t seed = 0) {
        Error error;
        twosided_text_shape shape = {};
        error.status = twosided_text_measure(text.data(), text.size(), flags, &shape, &error.text_fault);
        if (error.status != TWOSIDED_OK) return error;
        error = this->start({{shape.proposers, shape.receivers},
                             {shape.proposer_entries, shape.receiver_entries}}).error();
        if (error.status != TWOSIDED_OK) return error;
        error.status = twosided_market_read_text(block(), text.data(), text.size(), flags, seed, &error.text_fault);
        return error;
    }

    /// From a container of rows, which may differ in length.
    template <class Rows = BracedRows<Id>> Result<> set_lists(Side side, const Rows &lists) {
        Result<> done = check_length(side, none, std::size(lists), side);
        if (done.ok()) done = this->fit(side, [&] { return sum_of_lengths(lists); });
        return done.ok() ? store_rows(side, lists) : done;
    }

    /// From lists back to back; see FlatLists.
    Result<> set_rows(Side side, View<Id> ids, View<std::size_t> starts) {
        Result<> done = check_starts(side, ids.size, starts);
        if (done.ok()) done = this->fit(side, [&] { return starts.data[starts.size - 1] - starts.data[0]; });
        return done.ok() ? store_flat(side, ids.data, starts.data) : done;
    }

    /// From a flat matrix whose rows are `stride` entries apart.
    Result<> set_lists(Side side, View<Id> lists, std::size_t stride) {
        return set_matrix(side, lists, stride, is_somebody, [&](auto fault) {
            return twosided_market_set_lists(block(), raw(side), lists.data, stride, fault);
        });
    }

    Result<> set_ranks(Side side, View<Id> ranks, std::size_t stride) {
        return set_matrix(side, ranks, stride, is_somebody, [&](auto fault) {
            return twosided_market_set_ranks(block(), raw(side), ranks.data, stride, fault);
        });
    }

    /// If `tie_order` is empty, `seed` draws it.
    Result<> set_scores(Side side, View<double> scores, std::size_t stride, double cutoff,
                        View<Id> tie_order, std::uint64_t seed) {
        const Id *order = tie_order.size == 0 ? nullptr : tie_order.data;
        const Result<> fits = check_length(side, none, tie_order.size, other(side));
        if (order && !fits.ok()) return fits;
        const auto is_listed = [=](double score) { return score > cutoff; };
        return set_matrix(side, scores, stride, is_listed, [&](auto fault) {
            return twosided_market_set_scores(block(), raw(side), scores.data, stride, cutoff, order, seed, fault);
        });
    }

    /// These two take a container of full rows, and flatten it on the heap.
    template <class Rows = BracedRows<Id>> Result<> set_ranks(Side side, const Rows &matrix) {
        std::vector<Id> flat;
        const Result<> done = flatten(side, matrix, flat);
        return done.ok() ? set_ranks(side, flat, count(other(side))) : done;
    }

    template <class Rows = BracedRows<double>>
    Result<> set_scores(Side side, const Rows &matrix, double cutoff = -std::numeric_limits<double>::infinity(),
                        View<Id> tie_order = {}, std::uint64_t seed = 0) {
        std::vector<double> flat;
        const Result<> done = flatten(side, matrix, flat);
        return done.ok() ? set_scores(side, flat, count(other(side)), cutoff, tie_order, seed) : done;
    }

    Result<> set_list(Side side, Id agent, View<Id> list) {
        const auto replace = [&](auto fault) {
            return twosided_market_set_list(block(), raw(side), agent, list.data, list.size, fault);
        };
        const Error error = call(replace);
        if (error.status != TWOSIDED_TOO_MANY_ENTRIES) return error;
        const Result<> grown = this->fit(side, [&] { return this->entries(side).value() + list.size; });
        return grown.ok() ? call(replace) : grown;
    }

    Result<> set_seats(View<Id> seats) {
        return call([&](auto) { return twosided_market_set_seats(block(), seats.data, seats.size); });
    }

    Result<> generate(Side side, std::uint32_t model, double parameter, Id max_len, std::uint64_t seed,
                      std::uint64_t index) {
        const Result<> ready = this->fit(side, [&] { return most_entries(side, max_len); });
        if (!ready.ok()) return ready;
        return call([&](auto) {
            return twosided_market_generate(block(), raw(side), model, parameter, max_len, seed, index);
        });
    }

    Result<> generate_schools(Id list_len, std::uint64_t seed, std::uint64_t index) {
        const std::uint64_t applications = most_entries(Side::proposers, list_len);
        Result<> ready = this->fit(Side::proposers, [&] { return applications; });
        if (ready.ok()) ready = this->reserve(applications, applications);
        if (!ready.ok()) return ready;
        return call([&](auto) { return twosided_market_generate_schools(block(), list_len, seed, index); });
    }

protected:
    using Base::block;
    using Base::call;
    using Base::other;
    using Base::raw;

private:
    static bool is_somebody(Id id) { return id != none; }

    template <class Rows> static std::uint64_t sum_of_lengths(const Rows &lists) {
        std::uint64_t sum = 0;
        for (const View<Id> list : lists) sum += list.size;
        return sum;
    }

    std::uint64_t most_entries(Side side, Id max_len) const {
        return std::uint64_t{count(side)} * std::min(max_len, count(other(side)));
    }

    /// C trusts that an array is whole; here the length is known. It must be `stride`
    /// entries for each agent of `counted`. A fault names `side` and `agent`.
    Result<> check_length(Side side, Id agent, std::size_t length, Side counted, std::size_t stride = 1) const {
        Id agents = 0;
        const Error error = call([&](auto) { return twosided_market_count(block(), raw(counted), &agents); });
        const bool whole = stride == 0 ? length == 0 : length % stride == 0 && length / stride == agents;
        if (whole || error.status != TWOSIDED_OK) return error;
        return Error{TWOSIDED_WRONG_LENGTH, {raw(side), agent, none, to_count(length)}};
    }

    Result<> check_starts(Side side, std::size_t ids, View<std::size_t> starts) const {
        const Result<> known = check_length(side, none, count(side), side);
        if (!known.ok()) return known;
        if (starts.size != count(side) + std::size_t{1})
            return Error{TWOSIDED_WRONG_LENGTH, {raw(side), none, none, to_count(starts.size)}};
        for (Id agent = 0; agent + 1 < starts.size; ++agent) {
            const std::size_t end = starts.data[agent + 1];
            if (end < starts.data[agent] || end > ids)
                return Error{TWOSIDED_BAD_STARTS, {raw(side), agent, none, to_count(end)}};
        }
        return {};
    }

    template <class T, class Listed, class Call>
    Result<> set_matrix(Side side, View<T> cells, std::size_t stride, Listed listed, Call c_call) {
        const auto count_entries = [&] {
            return static_cast<std::uint64_t>(std::count_if(cells.data, cells.data + cells.size, listed));
        };
        Result<> ready = check_length(side, none, cells.size, side, stride);
        if (ready.ok()) ready = this->fit(side, count_entries);
        return ready.ok() ? call(c_call) : ready;
    }

    template <class T, class Rows> Result<> flatten(Side side, const Rows &matrix, std::vector<T> &flat) const {
        Result<> done = check_length(side, none, std::size(matrix), side);
        Id agent = 0;
        for (const View<T> row : matrix) {
            if (done.ok()) done = check_length(side, agent++, row.size, other(side));
            if (done.ok()) flat.insert(flat.end(), row.data, row.data + row.size);
        }
        return done;
    }

    Result<> store_flat(Side side, const Id *ids, const std::size_t *starts) {
        return call([&](auto fault) { return twosided_market_set_rows(block(), raw(side), ids, starts, fault); });
    }

    template <class Rows> Result<> store_rows(Side side, const Rows &lists) {
        if constexpr (Memory::grows) {
            FlatLists flat;
            flat.ids.reserve(static_cast<std::size_t>(sum_of_lengths(lists)));
            flat.starts.reserve(std::size(lists) + 1);
            flat.starts.push_back(0);
            // A row that is too long has shown its first bad id by then.
            const std::size_t longest = count(other(side)) + std::size_t{1};
            for (const View<Id> list : lists) {
                const Id *end = std::find(list.data, list.data + std::min(list.size, longest), none);
                flat.ids.insert(flat.ids.end(), list.data, end);
                flat.starts.push_back(flat.ids.size());
            }
            return store_flat(side, flat.ids.data(), flat.starts.data());
        } else {
            return store_one_by_one(side, lists);
        }
    }

    /// Slower, but needs no heap.
    template <class Rows> Result<> store_one_by_one(Side side, const Rows &lists) {
        Result<> done = set_lists(side, View<Id>(), 0);
        Id agent = 0;
        for (const auto &list : lists) {
            if (done.ok()) done = set_list(side, agent++, list);
        }
        if (!done.ok()) unload(side);
        return done;
    }

    /// So that half a side is never queried. C unloads a side on a bad entry.
    void unload(Side side) {
        typename Base::Ids bad;
        bad.resize(count(side));
        std::fill_n(bad.data(), bad.size(), none - 1);
        static_cast<void>(set_lists(side, bad, 1));
    }
};

} // namespace detail

} // namespace twosided

#endif // TWOSIDED_LOADING_HPP
