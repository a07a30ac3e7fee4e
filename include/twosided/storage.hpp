// Part of twosided.hpp: a market's dense or sparse storage, and what it holds.

#ifndef TWOSIDED_STORAGE_HPP
#define TWOSIDED_STORAGE_HPP

#include "sharing.hpp"

namespace twosided {

namespace detail {

/// Chooses the storage, and moves to a larger one when lists outgrow it. Its public members
/// are BasicMarket's too.
template <class Memory> class Storage {
public:
    using Ids = typename Memory::template Vector<Id>;

    /// Starts over at this size, with one seat for each receiver and no lists.
    /// A failure changes nothing.
    Result<> reset(Id proposers, Id receivers) {
        // Dense storage takes any lists through `handle()`, and is not touched until then.
        const Shape shape = {{proposers, receivers}, {0, 0}};
        const Result<> dense = start_dense(shape);
        return dense.ok() ? dense : start(shape);
    }

    /// Makes room for so many list entries on each side. Only a load through `handle()` needs it.
    /// A failure changes nothing.
    Result<> reserve(std::uint64_t proposer_entries, std::uint64_t receiver_entries) {
        if (!block()) return Error{TWOSIDED_NOT_LOADED};
        return sparse_ ? grow(proposer_entries, receiver_entries) : Result<>();
    }

    /// For calls to the C interface; null while the market has no size. From then on, only `hold_run`
    /// holds this market's run.
    twosided_market *handle() {
        memory_.expose();
        return block();
    }
    const twosided_market *handle() const {
        memory_.expose();
        return block();
    }

    /// 0 while the market has no size.
    Id count(Side side) const { return block() && raw(side) <= TWOSIDED_RECEIVERS ? counts_[raw(side)] : 0; }

    Result<Ids> list(Side side, Id agent) const {
        return counted<Ids, twosided_buffer>([&](auto out) {
            return call([&](auto) { return twosided_market_get_list(block(), raw(side), agent, out); });
        });
    }

    Result<Id> rank(Side side, Id agent, Id of) const {
        Id place = none;
        const Error error =
            call([&](auto) { return twosided_market_get_rank(block(), raw(side), agent, of, &place); });
        return {error, place};
    }

    Result<Ids> seats() const {
        return counted<Ids, twosided_buffer>([&](auto out) {
            return call([&](auto) { return twosided_market_get_seats(block(), out); });
        });
    }

    /// The sum of a side's list lengths.
    Result<std::uint64_t> entries(Side side) const {
        std::uint64_t sum = 0;
        const Error error = call([&](auto) { return twosided_market_entries(block(), raw(side), &sum); });
        return {error, sum};
    }

    Result<FlatLists> rows(Side side) const {
        const Result<std::uint64_t> sum = entries(side);
        if (!sum.ok()) return sum.error();
        FlatLists all = {std::vector<Id>(static_cast<std::size_t>(sum.value())),
                         std::vector<std::size_t>(count(side) + std::size_t{1})};
        twosided_buffer ids = {all.ids.data(), all.ids.size(), 0};
        const Error error =
            call([&](auto) { return twosided_market_get_rows(block(), raw(side), &ids, all.starts.data()); });
        return {error, std::move(all)};
    }

    Result<std::uint64_t> void_applications() const {
        std::uint64_t sum = 0;
        const Error error = call([&](auto) { return twosided_void_applications(block(), &sum); });
        return {error, sum};
    }

protected:
    /// By side.
    struct Shape {
        Id agents[2];
        std::uint64_t entries[2];
    };

    static std::uint32_t raw(Side side) { return static_cast<std::uint32_t>(side); }
    static Side other(Side side) { return side == Side::proposers ? Side::receivers : Side::proposers; }

    const Memory &memory() const { return memory_; }
    const twosided_market *block() const { return static_cast<const twosided_market *>(memory_.data()); }
    /// Every change begins here.
    twosided_market *block() {
        memory_.note_change();
        return static_cast<twosided_market *>(memory_.data());
    }

    /// Runs a C call, which is offered a fault to fill in.
    template <class Call> Error call(Call c_call) const {
        const typename Memory::Reader reader(memory_);
        Error error;
        error.status = block() ? c_call(&error.fault) : TWOSIDED_NOT_LOADED;
        return error;
    }

    /// As `reset`, in the storage that suits the shape.
    Result<> start(const Shape &shape) {
        if constexpr (Memory::grows) {
            if (suits_sparse(shape)) return start_sparse(shape);
        }
        return start_dense(shape);
    }

    /// Gets ready for a side's new lists, whose lengths add up to `count_entries()` at most.
    template <class Count> Result<> fit(Side side, [[maybe_unused]] Count count_entries) {
        if (!block()) return Error{TWOSIDED_NOT_LOADED};
        if (raw(side) > TWOSIDED_RECEIVERS) return Error{TWOSIDED_UNKNOWN_SIDE};
        if constexpr (Memory::grows) {
            // After `reset`, the first lists decide whether a large market is to stay dense.
            const Shape shape = {{counts_[0], counts_[1]}, {0, 0}};
            if (!sparse_ && (is_small(shape) || entries(other(side)).ok())) return {};
            return side == Side::proposers ? grow(count_entries(), 0) : grow(0, count_entries());
        }
        return {};
    }

private:
    /// Up to here a market is dense whatever its lists: it never moves, and any load through
    /// `handle()` fits.
    static constexpr std::size_t small_bytes = std::size_t{32} << 20;

    static bool is_small(const Shape &shape) {
        const std::size_t bytes = twosided_market_size(shape.agents[0], shape.agents[1]);
        return bytes != 0 && bytes <= small_bytes;
    }

    static bool suits_sparse(const Shape &shape) {
        return !is_small(shape) &&
               twosided_prefers_sparse(shape.agents[0], shape.agents[1], shape.entries[0], shape.entries[1]);
    }

    twosided_status allocate(const Shape &shape, std::size_t bytes) {
        if (bytes == 0) return TWOSIDED_TOO_LARGE;
        const auto status = memory_.make_room(shape.agents[0], shape.agents[1], bytes, TWOSIDED_MEMORY_TOO_SMALL);
        if (status != TWOSIDED_OK) return status;
        std::copy_n(shape.agents, 2, counts_);
        memory_.note_change();
        return status;
    }

    Result<> start_dense(const Shape &shape) {
        const auto [proposers, receivers] = shape.agents;
        const std::size_t bytes = twosided_market_size(proposers, receivers);
        if (const twosided_status status = allocate(shape, bytes)) return Error{status};
        sparse_ = false;
        twosided_market *made;
        return Error{twosided_market_init(memory_.data(), bytes, proposers, receivers, &made)};
    }

    Result<> start_sparse(const Shape &shape) {
        const auto [proposers, receivers] = shape.agents;
        const auto [his, hers] = shape.entries;
        const std::size_t bytes = twosided_sparse_market_size(proposers, receivers, his, hers);
        if (const twosided_status status = allocate(shape, bytes)) return Error{status};
        sparse_ = true;
        twosided_market *made;
        return Error{twosided_sparse_market_init(memory_.data(), bytes, proposers, receivers, his, hers, &made)};
    }

    /// Moves to other memory if the library says that these entries need it.
    Result<> grow([[maybe_unused]] std::uint64_t proposer_entries, [[maybe_unused]] std::uint64_t receiver_entries) {
        if constexpr (Memory::grows) {
            std::size_t bytes = 0;
            twosided_status status = twosided_market_grown_size(block(), proposer_entries, receiver_entries, &bytes);
            if (status != TWOSIDED_OK || bytes == 0) return Error{status};
            Memory next;
            twosided_market *made;
            status = next.allocate(bytes);
            if (status == TWOSIDED_OK)
                status = twosided_market_grow(next.data(), bytes, block(), proposer_entries, receiver_entries, &made);
            if (status != TWOSIDED_OK) return Error{status};
            memory_ = std::move(next);
            // Sparse storage is chosen only where it is far smaller than dense, or dense is impossible.
            sparse_ = bytes != twosided_market_size(counts_[0], counts_[1]);
        }
        return {};
    }

    Memory memory_;
    Id counts_[2] = {}; // by side
    bool sparse_ = false;
};

} // namespace detail

} // namespace twosided

#endif // TWOSIDED_STORAGE_HPP
