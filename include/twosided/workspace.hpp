// Part of twosided.hpp: scratch memory for queries, and the run that it may hold.

#ifndef TWOSIDED_WORKSPACE_HPP
#define TWOSIDED_WORKSPACE_HPP

#include "memory.hpp"

namespace twosided {

namespace detail {
template <class Memory> class Querying;
}

/// Scratch memory for queries; give each thread its own. It sizes itself to the largest market
/// that it has served. After a few questions about one Market, a Workspace holds that market's run.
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
    template <class> friend class detail::Querying;

    /// The questions that this workspace has answered about one version of one market.
    struct Series {
        std::size_t version = 0;
        std::uint64_t questions = 0, questions_before_holding = 0;
        bool held = false;
    };

    Result<> start(Id proposers, Id receivers) {
        std::size_t bytes = twosided_workspace_size(proposers, receivers);
        if (bytes == 0) return Error{TWOSIDED_TOO_LARGE};
        // Room to hold a run in place, so that holding never moves `handle()`.
        if constexpr (Memory::grows) bytes = std::max(bytes, twosided_held_workspace_size(proposers, receivers));
        const auto room = memory_.make_room(proposers, receivers, bytes, TWOSIDED_WORKSPACE_TOO_SMALL);
        if (room != TWOSIDED_OK) return Error{room};
        proposers_ = proposers;
        receivers_ = receivers;
        series_ = {};
        twosided_workspace *made;
        return Error{twosided_workspace_init(memory_.data(), bytes, proposers, receivers, &made)};
    }

    /// The workspace is large enough for the market, and the caller is alone on it.
    twosided_status hold(twosided_market *market, std::size_t version, Id proposers, Id receivers) {
        twosided_workspace *made;
        const twosided_status status = twosided_hold_run(market, memory_.data(), memory_.bytes(), &made);
        if (status != TWOSIDED_OK) return status;
        proposers_ = proposers;
        receivers_ = receivers;
        series_.version = version;
        series_.held = true;
        return status;
    }

    Memory memory_;
    Id proposers_ = 0, receivers_ = 0;
    Series series_;
};

/// Owns heap memory.
using Workspace = BasicWorkspace<detail::HeapMemory>;

/// Serves up to P proposers and R receivers, inline. Either kind of workspace serves either kind of market.
template <Id P, Id R> using FixedWorkspace = BasicWorkspace<detail::InlineMemory<P, R, TWOSIDED_WORKSPACE_SIZE(P, R)>>;

} // namespace twosided

#endif // TWOSIDED_WORKSPACE_HPP
