// twosided for C++17: a thin layer over twosided.h, whose comments are the manual
// of each call. MIT OR Apache-2.0. Nothing here needs exceptions or RTTI.
//
// Flags, models and statuses are the C constants. Whatever can fail returns a Result.

#ifndef TWOSIDED_HPP
#define TWOSIDED_HPP

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <exception>
#include <initializer_list>
#include <iterator>
#include <limits>
#include <memory>
#include <new>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "twosided.h"

namespace twosided {

using Id = std::uint32_t;
using Pair = twosided_pair;
using Proposal = twosided_proposal;
using ProposerReport = twosided_proposer_report;
using ReceiverReport = twosided_receiver_report;

inline constexpr Id none = TWOSIDED_NONE;

enum class Side : std::uint32_t { proposers = TWOSIDED_PROPOSERS, receivers = TWOSIDED_RECEIVERS };

inline const char *version() { return twosided_version(); }
inline std::uint32_t version_number() { return twosided_version_number(); }
inline const char *status_message(twosided_status status) { return twosided_status_message(status); }
inline void force_portable(bool forced) { twosided_force_portable(forced); }
inline bool uses_vector_instructions() { return twosided_uses_vector_instructions() != 0; }

// Errors

/// Why a call failed, and where: `fault` for arrays, `text_fault` for a file.
struct Error {
    twosided_status status = TWOSIDED_OK;
    twosided_fault fault = {none, none, none, none};
    twosided_text_fault text_fault = {0, 0};

    /// The place and the reason as one line, ended by NUL. Uses no heap.
    std::array<char, 256> c_message() const {
        std::array<char, 256> text{};
        if (text_fault.line != 0) {
            const unsigned long line = text_fault.line, column = text_fault.column;
            std::snprintf(text.data(), text.size(), "line %lu, column %lu: ", line, column);
        }
        const std::size_t used = std::strlen(text.data());
        twosided_fault_message(status, &fault, text.data() + used, text.size() - used);
        return text;
    }
    std::string message() const { return c_message().data(); }
};

/// What Result::value throws.
struct Exception : std::runtime_error {
    explicit Exception(const Error &cause) : std::runtime_error(cause.message()), error(cause) {}
    Error error;
};

namespace detail {
// Two names, so that one program can hold files built with and without exceptions.
#ifdef __cpp_exceptions
struct Throw {
    [[noreturn]] static void raise(const Error &error) { throw Exception(error); }
};
using Failure = Throw;
#else
struct Abort {
    [[noreturn]] static void raise(const Error &error) {
        std::fprintf(stderr, "twosided: %s\n", error.c_message().data());
        std::abort();
    }
};
using Failure = Abort;
#endif
} // namespace detail

/// An answer or an Error. If it is not `ok()`, `value()` throws Exception or,
/// without exceptions, prints the message and aborts.
template <class T = void> class Result;

template <> class [[nodiscard]] Result<void> {
public:
    Result(const Error &error = {}) : error_(error) {}
    bool ok() const { return error_.status == TWOSIDED_OK; }
    Error error() const { return error_; }
    template <class Failure = detail::Failure> void value() const {
        if (!ok()) Failure::raise(error_);
    }

private:
    Error error_;
};

template <class T> class [[nodiscard]] Result : private Result<> {
public:
    Result(const Error &error, T answer = {}) : Result<>(error), answer_(std::move(answer)) {}
    using Result<>::error;
    using Result<>::ok;
    template <class Failure = detail::Failure> const T &value() const & {
        Result<>::value<Failure>();
        return answer_;
    }
    template <class Failure = detail::Failure> T value() && {
        Result<>::value<Failure>();
        return std::move(answer_);
    }

private:
    T answer_;
};

// Containers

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
                      "ids, ranks and seats must be twosided::Id, and scores double");
    }
    const T *data = nullptr;
    std::size_t size = 0;
};

template <class T> using BracedRows = std::initializer_list<std::initializer_list<T>>;

/// A size too large for a count stays too large.
inline Id to_count(std::size_t size) { return static_cast<Id>(std::min<std::size_t>(size, none)); }

// The library keeps no pointers in its memory, and a handle is that memory's
// address. So copying the bytes copies a market or a workspace.

class HeapMemory {
public:
    template <class T> using Vector = std::vector<T>;

    HeapMemory() = default;
    HeapMemory(HeapMemory &&) = default;
    HeapMemory(const HeapMemory &other) : bytes_(other.bytes_) {
        if (!other.words_) return;
        words_.reset(new std::uint64_t[bytes_ / 8]);
        std::memcpy(words_.get(), other.words_.get(), bytes_);
    }
    HeapMemory &operator=(HeapMemory &&) = default;
    HeapMemory &operator=(const HeapMemory &other) { return *this = HeapMemory(other); }

    void *data() const { return words_.get(); }
    twosided_status make_room(Id, Id, std::size_t bytes, twosided_status) {
        auto *words = new (std::nothrow) std::uint64_t[bytes / 8];
        if (!words) return TWOSIDED_TOO_LARGE;
        words_.reset(words);
        bytes_ = bytes;
        return TWOSIDED_OK;
    }

private:
    std::unique_ptr<std::uint64_t[]> words_;
    std::size_t bytes_ = 0;
};

template <Id Proposers, Id Receivers, std::size_t Bytes> class InlineMemory {
public:
    template <class T> using Vector = FixedVector<T, std::max(Proposers, Receivers)>;

    void *data() { return in_use_ ? words_ : nullptr; }
    const void *data() const { return in_use_ ? words_ : nullptr; }
    twosided_status make_room(Id proposers, Id receivers, std::size_t bytes, twosided_status full) {
        if (proposers > Proposers || receivers > Receivers || bytes > Bytes) return full;
        in_use_ = true;
        return TWOSIDED_OK;
    }

private:
    // All zeros, so that a static one needs no start-up code and no flash.
    alignas(8) std::uint64_t words_[Bytes / 8] = {};
    bool in_use_ = false;
};

} // namespace detail

/// Scratch memory for queries; give each thread its own. It sizes itself to the
/// largest market that it has served.
template <class Memory> class BasicWorkspace {
public:
    /// Gets ready for markets up to this size, as a query otherwise does.
    Result<> reserve(Id proposers, Id receivers) {
        if (handle()) {
            if (proposers <= proposers_ && receivers <= receivers_) return {};
            // Covering both shapes saves starting over at each change of market.
            if (start(std::max(proposers, proposers_), std::max(receivers, receivers_)).ok()) return {};
        }
        return start(proposers, receivers);
    }

    /// For calls to the C interface; null until the first use.
    twosided_workspace *handle() { return static_cast<twosided_workspace *>(memory_.data()); }

private:
    Result<> start(Id proposers, Id receivers) {
        const std::size_t bytes = twosided_workspace_size(proposers, receivers);
        if (bytes == 0) return Error{TWOSIDED_TOO_LARGE};
        const auto room = memory_.make_room(proposers, receivers, bytes, TWOSIDED_WORKSPACE_TOO_SMALL);
        if (room != TWOSIDED_OK) return Error{room};
        proposers_ = proposers;
        receivers_ = receivers;
        twosided_workspace *made;
        return Error{twosided_workspace_init(memory_.data(), bytes, proposers, receivers, &made)};
    }

    Memory memory_;
    Id proposers_ = 0, receivers_ = 0;
};

/// Lists and seats. Threads may share one that nobody is changing. A new market, and
/// a Market that was moved from, give TWOSIDED_NOT_LOADED until `load`, `read_text`
/// or `reset` gives them a size.
template <class Memory> class BasicMarket {
    template <class T> using View = detail::View<T>;
    template <class T> using Vector = typename Memory::template Vector<T>;

public:
    using Ids = Vector<Id>;
    using Strategy = BasicStrategy<Ids>;

    // Loading

    /// Starts over at this size, with one seat for each receiver and no lists.
    /// A failure changes nothing.
    Result<> reset(Id proposers, Id receivers) {
        const std::size_t bytes = twosided_market_size(proposers, receivers);
        if (bytes == 0) return Error{TWOSIDED_TOO_LARGE};
        const auto room = memory_.make_room(proposers, receivers, bytes, TWOSIDED_MEMORY_TOO_SMALL);
        if (room != TWOSIDED_OK) return Error{room};
        twosided_market *made;
        return Error{twosided_market_init(memory_.data(), bytes, proposers, receivers, &made)};
    }

    /// `reset` to the number of rows, then `set_lists` for each side.
    template <class ProposerRows = detail::BracedRows<Id>, class ReceiverRows = detail::BracedRows<Id>>
    Result<> load(const ProposerRows &proposers, const ReceiverRows &receivers) {
        Result<> done = reset(detail::to_count(std::size(proposers)), detail::to_count(std::size(receivers)));
        if (done.ok()) done = set_lists(Side::proposers, proposers);
        return done.ok() ? set_lists(Side::receivers, receivers) : done;
    }

    /// `reset` to the size of a file in the text format, then loads it.
    Result<> read_text(std::string_view text, std::uint32_t flags = 0, std::uint64_t seed = 0) {
        Error error;
        Id proposers = 0, receivers = 0;
        error.status = twosided_text_size(text.data(), text.size(), &proposers, &receivers, &error.text_fault);
        if (error.status == TWOSIDED_OK) error = reset(proposers, receivers).error();
        if (error.status != TWOSIDED_OK) return error;
        error.status = twosided_market_read_text(handle(), text.data(), text.size(), flags, seed, &error.text_fault);
        return error;
    }

    /// From a container of rows, which may differ in length. It loads them one by one,
    /// which needs no heap but is slower than a flat matrix.
    template <class Rows = detail::BracedRows<Id>> Result<> set_lists(Side side, const Rows &rows) {
        Result<> done = check_length(side, none, std::size(rows), side);
        if (done.ok()) done = set_lists(side, View<Id>(), 0);
        if (!done.ok()) return done;
        Id agent = 0;
        for (const auto &row : rows) {
            done = set_list(side, agent++, row);
            if (done.ok()) continue;
            unload(side);
            break;
        }
        return done;
    }

    /// From a flat matrix whose rows are `stride` entries apart.
    Result<> set_lists(Side side, View<Id> lists, std::size_t stride) {
        return set_matrix(side, lists.size, stride, [&](auto fault) {
            return twosided_market_set_lists(handle(), raw(side), lists.data, stride, fault);
        });
    }

    Result<> set_ranks(Side side, View<Id> ranks, std::size_t stride) {
        return set_matrix(side, ranks.size, stride, [&](auto fault) {
            return twosided_market_set_ranks(handle(), raw(side), ranks.data, stride, fault);
        });
    }

    /// If `tie_order` is empty, `seed` draws it.
    Result<> set_scores(Side side, View<double> scores, std::size_t stride, double cutoff,
                        View<Id> tie_order, std::uint64_t seed) {
        const Id *order = tie_order.size == 0 ? nullptr : tie_order.data;
        const Result<> fits = check_length(side, none, tie_order.size, other(side));
        if (order && !fits.ok()) return fits;
        return set_matrix(side, scores.size, stride, [&](auto fault) {
            return twosided_market_set_scores(handle(), raw(side), scores.data, stride, cutoff, order, seed, fault);
        });
    }

    /// These two take a container of full rows, and flatten it on the heap.
    template <class Rows = detail::BracedRows<Id>> Result<> set_ranks(Side side, const Rows &rows) {
        std::vector<Id> flat;
        const Result<> done = flatten(side, rows, flat);
        return done.ok() ? set_ranks(side, flat, count(other(side))) : done;
    }

    template <class Rows = detail::BracedRows<double>>
    Result<> set_scores(Side side, const Rows &rows, double cutoff = -std::numeric_limits<double>::infinity(),
                        View<Id> tie_order = {}, std::uint64_t seed = 0) {
        std::vector<double> flat;
        const Result<> done = flatten(side, rows, flat);
        return done.ok() ? set_scores(side, flat, count(other(side)), cutoff, tie_order, seed) : done;
    }

    Result<> set_list(Side side, Id agent, View<Id> list) {
        return call([&](auto fault) {
            return twosided_market_set_list(handle(), raw(side), agent, list.data, list.size, fault);
        });
    }

    Result<> set_seats(View<Id> seats) {
        return call([&](auto) { return twosided_market_set_seats(handle(), seats.data, seats.size); });
    }

    Result<> generate(Side side, std::uint32_t model, double parameter, Id max_len, std::uint64_t seed,
                      std::uint64_t index) {
        return call([&](auto) {
            return twosided_market_generate(handle(), raw(side), model, parameter, max_len, seed, index);
        });
    }

    // Reading back

    /// For calls to the C interface; null while the market has no size.
    twosided_market *handle() { return static_cast<twosided_market *>(memory_.data()); }
    const twosided_market *handle() const { return static_cast<const twosided_market *>(memory_.data()); }

    /// 0 while the market has no size.
    Id count(Side side) const {
        Id agents = 0;
        return twosided_market_count(handle(), raw(side), &agents) == TWOSIDED_OK ? agents : 0;
    }

    Result<Ids> list(Side side, Id agent) const {
        return counted<Ids, twosided_buffer>([&](auto out) {
            return call([&](auto) { return twosided_market_get_list(handle(), raw(side), agent, out); });
        });
    }

    Result<Id> rank(Side side, Id agent, Id of) const {
        Id place = none;
        const Error error = call([&](auto) { return twosided_market_get_rank(handle(), raw(side), agent, of, &place); });
        return {error, place};
    }

    Result<Ids> seats() const {
        return counted<Ids, twosided_buffer>([&](auto out) {
            return call([&](auto) { return twosided_market_get_seats(handle(), out); });
        });
    }

    // Matchings and misreports

    template <class W> Result<Ids> match(W &workspace, Side proposing = Side::proposers) const {
        return ids(workspace, twosided_match, raw(proposing));
    }

    /// An answer made of pairs or proposals can be proposers × receivers long, so it is
    /// a std::vector for every market. Name a FixedVector as `Out` to use no heap.
    template <class Out = std::vector<Pair>, class W>
    Result<Out> blocking_pairs(W &workspace, View<Id> matching) const {
        return counted<Out, twosided_pair_buffer>([&](auto out) {
            return query(workspace, twosided_blocking_pairs, matching.data, matching.size, out);
        });
    }

    template <class W> Result<Ids> meet(W &workspace, View<Id> first, View<Id> second) const {
        if (first.size != second.size) return Error{TWOSIDED_WRONG_LENGTH};
        return ids(workspace, twosided_meet, first.data, second.data, first.size);
    }

    template <class W> Result<Ids> join(W &workspace, View<Id> first, View<Id> second) const {
        if (first.size != second.size) return Error{TWOSIDED_WRONG_LENGTH};
        return ids(workspace, twosided_join, first.data, second.data, first.size);
    }

    template <class W> Result<Ids> what_if(W &workspace, const Misreport &misreport) const {
        return ids(workspace, twosided_what_if, misreport.handle());
    }

    template <class W> Result<Ids> push_up(W &workspace, Id proposer, View<Id> receivers) const {
        return ids(workspace, twosided_push_up, proposer, receivers.data, receivers.size);
    }

    template <class W> Result<Ids> push_down(W &workspace, Id proposer, View<Id> receivers) const {
        return ids(workspace, twosided_push_down, proposer, receivers.data, receivers.size);
    }

    template <class W> Result<bool> is_inconspicuous(W &workspace, Side side, Id agent, View<Id> list) const {
        return yes_or_no(workspace, twosided_is_inconspicuous, raw(side), agent, list.data, list.size);
    }

    // Optimal manipulations

    template <class W>
    Result<Strategy> self_manipulation(W &workspace, Id receiver, std::uint32_t flags = 0) const {
        return strategy(workspace, twosided_self_manipulation, receiver, flags);
    }

    template <class W> Result<Ids> attainable_partners(W &workspace, Id receiver) const {
        return ids(workspace, twosided_attainable_partners, receiver);
    }

    template <class W>
    Result<Strategy> accomplice_manipulation(W &workspace, Id proposer, Id receiver, std::uint32_t flags = 0) const {
        return strategy(workspace, twosided_accomplice_manipulation, proposer, receiver, flags);
    }

    template <class W>
    Result<Strategy> pair_manipulation(W &workspace, Id proposer, Id receiver, std::uint32_t flags = 0) const {
        return strategy(workspace, twosided_pair_manipulation, proposer, receiver, flags);
    }

    template <class W> Result<Strategy> one_for_all(W &workspace, Id proposer, std::uint32_t flags = 0) const {
        return strategy(workspace, twosided_one_for_all, proposer, flags);
    }

    template <class W> Result<Ids> no_regret_set(W &workspace, Id proposer) const {
        return ids(workspace, twosided_no_regret_set, proposer);
    }

    /// A `count` of `none` is everyone from `first` on.
    template <class W>
    Result<Vector<ReceiverReport>> audit_receivers(W &workspace, Id first = 0, Id count = none,
                                                   std::uint32_t flags = 0) const {
        return audit<ReceiverReport>(workspace, twosided_audit_receivers, Side::receivers, first, count, flags);
    }

    template <class W>
    Result<Vector<ProposerReport>> audit_proposers(W &workspace, Id first = 0, Id count = none,
                                                   std::uint32_t flags = 0) const {
        return audit<ProposerReport>(workspace, twosided_audit_proposers, Side::proposers, first, count, flags);
    }

    // Proposals

    /// Calls `observer(const Proposal &)`. If that throws, it is not called again, and
    /// the exception leaves here once the run has ended.
    template <class W, class Observer>
    Result<> trace(W &workspace, Observer observer, Side proposing = Side::proposers,
                   const Misreport &misreport = {}) const {
#ifdef __cpp_exceptions
        std::exception_ptr thrown;
        const Error error = observe(workspace, proposing, misreport, [&](const Proposal &proposal) {
            try {
                if (!thrown) observer(proposal);
            } catch (...) {
                thrown = std::current_exception();
            }
        });
        if (thrown) std::rethrow_exception(thrown);
        return error;
#else
        return observe(workspace, proposing, misreport, [&](const Proposal &proposal) { observer(proposal); });
#endif
    }

    /// Fills `room`, a container of Proposal, as far as its present size allows.
    template <class W, class Room>
    Result<twosided_proposal_log> trace_log(W &workspace, Room &room, Side proposing = Side::proposers,
                                            const Misreport &misreport = {}) const {
        twosided_proposal_log log = {std::data(room), std::size(room), 0, 0};
        const Error error = query(workspace, twosided_trace_log, raw(proposing), misreport.handle(), &log);
        return {error, log};
    }

    template <class W>
    Result<bool> proposal_occurs(W &workspace, Id proposer, Id receiver, const Misreport &misreport = {}) const {
        return yes_or_no(workspace, twosided_proposal_occurs, misreport.handle(), proposer, receiver);
    }

    template <class W> Result<Ids> proposers_of(W &workspace, Id receiver, const Misreport &misreport = {}) const {
        return ids(workspace, twosided_proposers_of, misreport.handle(), receiver);
    }

    template <class Out = std::vector<Pair>, class W>
    Result<Out> new_proposals(W &workspace, const Misreport &misreport) const {
        return counted<Out, twosided_pair_buffer>([&](auto out) {
            return query(workspace, twosided_new_proposals, misreport.handle(), out);
        });
    }

    template <class Out = std::vector<Proposal>, class W>
    Result<Out> push_up_chain(W &workspace, Id proposer, Id receiver) const {
        twosided_proposal_log log = {};
        Error error = query(workspace, twosided_push_up_chain, proposer, receiver, &log);
        if (error.status != TWOSIDED_OK) return error;
        Out chain;
        chain.resize(static_cast<std::size_t>(log.dropped));
        if (chain.size() < log.dropped) return Error{TWOSIDED_BUFFER_TOO_SMALL};
        log = {chain.data(), chain.size(), 0, 0};
        error = query(workspace, twosided_push_up_chain, proposer, receiver, &log);
        return {error, std::move(chain)};
    }

private:
    static std::uint32_t raw(Side side) { return static_cast<std::uint32_t>(side); }
    static Side other(Side side) { return side == Side::proposers ? Side::receivers : Side::proposers; }

    /// Runs a C call, which is offered a fault to fill in.
    template <class Call> Error call(Call c_call) const {
        Error error;
        error.status = handle() ? c_call(&error.fault) : TWOSIDED_NOT_LOADED;
        return error;
    }

    /// C trusts that an array is whole; here the length is known. It must be `stride`
    /// entries for each agent of `counted`. A fault names `side` and `agent`.
    Result<> check_length(Side side, Id agent, std::size_t length, Side counted, std::size_t stride = 1) const {
        Id agents = 0;
        const Error error = call([&](auto) { return twosided_market_count(handle(), raw(counted), &agents); });
        const bool whole = stride == 0 ? length == 0 : length % stride == 0 && length / stride == agents;
        if (whole || error.status != TWOSIDED_OK) return error;
        return Error{TWOSIDED_WRONG_LENGTH, {raw(side), agent, none, detail::to_count(length)}};
    }

    template <class Call> Result<> set_matrix(Side side, std::size_t length, std::size_t stride, Call c_call) {
        const Result<> whole = check_length(side, none, length, side, stride);
        return whole.ok() ? call(c_call) : whole;
    }

    template <class T, class Rows> Result<> flatten(Side side, const Rows &rows, std::vector<T> &flat) const {
        Result<> done = check_length(side, none, std::size(rows), side);
        Id agent = 0;
        for (const View<T> row : rows) {
            if (done.ok()) done = check_length(side, agent++, row.size, other(side));
            if (done.ok()) flat.insert(flat.end(), row.data, row.data + row.size);
        }
        return done;
    }

    /// So that half a side is never queried. C unloads a side on a bad entry.
    void unload(Side side) {
        Ids bad;
        bad.resize(count(side));
        std::fill_n(bad.data(), bad.size(), none - 1);
        static_cast<void>(set_lists(side, bad, 1));
    }

    /// Calls `function(market, workspace, arguments...)`, plus a fault if it takes one.
    template <class W, class Function, class... Arguments>
    Error query(W &workspace, Function function, Arguments... arguments) const {
        return call([&](auto fault) {
            const Result<> ready = workspace.reserve(count(Side::proposers), count(Side::receivers));
            if (!ready.ok()) return ready.error().status;
            if constexpr (std::is_invocable_v<Function, twosided_market *, twosided_workspace *, Arguments...>) {
                static_cast<void>(fault);
                return function(handle(), workspace.handle(), arguments...);
            } else {
                return function(handle(), workspace.handle(), arguments..., fault);
            }
        });
    }

    twosided_buffer room_in(Ids &answer) const {
        answer.resize(std::max(count(Side::proposers), count(Side::receivers)));
        return {answer.data(), answer.size(), 0};
    }

    template <class W, class... Arguments> Result<Ids> ids(W &workspace, Arguments... arguments) const {
        Ids answer;
        twosided_buffer out = room_in(answer);
        const Error error = query(workspace, arguments..., &out);
        answer.resize(out.len);
        return {error, std::move(answer)};
    }

    template <class W, class... Arguments> Result<bool> yes_or_no(W &workspace, Arguments... arguments) const {
        std::uint32_t answer = 0;
        const Error error = query(workspace, arguments..., &answer);
        return {error, answer != 0};
    }

    template <class W, class... Arguments> Result<Strategy> strategy(W &workspace, Arguments... arguments) const {
        Strategy best;
        twosided_strategy out = {room_in(best.matching), room_in(best.proposer_list),
                                 room_in(best.receiver_list), room_in(best.pushed_up), 0};
        const Error error = query(workspace, arguments..., &out);
        best.matching.resize(out.matching.len);
        best.proposer_list.resize(out.proposer_list.len);
        best.receiver_list.resize(out.receiver_list.len);
        best.pushed_up.resize(out.pushed_up.len);
        best.gain = out.gain;
        return {error, std::move(best)};
    }

    /// Asks for the answer's length, then for the answer.
    template <class Out, class Buffer, class Ask> static Result<Out> counted(Ask ask) {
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

    template <class Report, class W, class Function>
    Result<Vector<Report>> audit(W &workspace, Function function, Side side, Id first, Id wanted,
                                 std::uint32_t flags) const {
        const Id rest = count(side) - std::min(first, count(side));
        if (wanted == none) wanted = rest;
        // A longer range is refused before anything is written.
        Vector<Report> reports;
        reports.resize(std::max<Id>(std::min(wanted, rest), wanted != 0));
        const Error error = query(workspace, function, first, wanted, flags, reports.data());
        return {error, std::move(reports)};
    }

    template <class W, class Observer>
    Error observe(W &workspace, Side proposing, const Misreport &misreport, Observer observer) const {
        const twosided_observer forward = [](void *context, const Proposal *proposal) {
            (*static_cast<Observer *>(context))(*proposal);
        };
        return query(workspace, twosided_trace, raw(proposing), misreport.handle(), forward, &observer);
    }

    Memory memory_;
};

/// These own heap memory, and answer with std::vector.
using Market = BasicMarket<detail::HeapMemory>;
using Workspace = BasicWorkspace<detail::HeapMemory>;

/// These hold up to P proposers and R receivers inline, and answer with FixedVector.
/// Either kind of workspace serves either kind of market.
template <Id P, Id R> using FixedMarket = BasicMarket<detail::InlineMemory<P, R, TWOSIDED_MARKET_SIZE(P, R)>>;
template <Id P, Id R> using FixedWorkspace = BasicWorkspace<detail::InlineMemory<P, R, TWOSIDED_WORKSPACE_SIZE(P, R)>>;

} // namespace twosided

#endif // TWOSIDED_HPP
