// Part of twosided.hpp: a market and its queries.

#ifndef TWOSIDED_MARKET_HPP
#define TWOSIDED_MARKET_HPP

#include <exception>

#include "findings.hpp"
#include "groups.hpp"
#include "lattice.hpp"

namespace twosided {

/// Lists and seats. Threads may share one that nobody is changing. A new market, and
/// a Market that was moved from, give TWOSIDED_NOT_LOADED until `load`, `read_text`
/// or `reset` gives them a size.
template <class Memory> class BasicMarket : public detail::Grouping<Memory> {
    using Base = detail::Grouping<Memory>;
    using Base::for_question;
    using Base::ids;
    using Base::query;
    using Base::raw;
    template <class T> using View = detail::View<T>;
    template <class T> using Vector = typename Memory::template Vector<T>;

public:
    using Base::count;
    using Ids = Vector<Id>;
    using Strategy = BasicStrategy<Ids>;

    // Matchings and misreports

    template <class W> Result<Ids> match(W &workspace, Side proposing = Side::proposers) const {
        return ids(workspace, twosided_match, raw(proposing));
    }

    /// An answer made of pairs or proposals can be proposers × receivers long, so it is
    /// a std::vector for every market. Name a FixedVector as `Out` to use no heap.
    template <class Out = std::vector<Pair>, class W>
    Result<Out> blocking_pairs(W &workspace, View<Id> matching) const {
        return detail::counted<Out, twosided_pair_buffer>([&](auto out) {
            return this->query(workspace, twosided_blocking_pairs, matching.data, matching.size, out);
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
        return ids(for_question(workspace), twosided_push_up, proposer, receivers.data, receivers.size);
    }

    template <class W> Result<Ids> push_down(W &workspace, Id proposer, View<Id> receivers) const {
        return ids(for_question(workspace), twosided_push_down, proposer, receivers.data, receivers.size);
    }

    template <class W> Result<bool> is_inconspicuous(W &workspace, Side side, Id agent, View<Id> list) const {
        return yes_or_no(workspace, twosided_is_inconspicuous, raw(side), agent, list.data, list.size);
    }

    // All stable matchings

    template <class W> Result<Lattice> lattice(W &workspace) const {
        Lattice made;
        const Error error = query(workspace, [&](const twosided_market *market, twosided_workspace *scratch) {
            return made.fill(market, scratch, count(Side::proposers));
        });
        return {error, std::move(made)};
    }

    template <class W> Result<Ids> varying_agents(W &workspace, Side side) const {
        return ids(workspace, twosided_varying_agents, raw(side));
    }

    // Optimal manipulations

    template <class W>
    Result<Strategy> self_manipulation(W &workspace, Id receiver, std::uint32_t flags = 0) const {
        return strategy(workspace, twosided_self_manipulation, {none, receiver}, flags, receiver);
    }

    template <class W> Result<Ids> attainable_partners(W &workspace, Id receiver) const {
        return ids(for_question(workspace), twosided_attainable_partners, receiver);
    }

    template <class W>
    Result<Strategy> accomplice_manipulation(W &workspace, Id proposer, Id receiver, std::uint32_t flags = 0) const {
        return strategy(workspace, twosided_accomplice_manipulation, {proposer, none}, flags, proposer, receiver);
    }

    template <class W>
    Result<Strategy> pair_manipulation(W &workspace, Id proposer, Id receiver, std::uint32_t flags = 0) const {
        return strategy(workspace, twosided_pair_manipulation, {proposer, receiver}, flags, proposer, receiver);
    }

    template <class W> Result<Strategy> one_for_all(W &workspace, Id proposer, std::uint32_t flags = 0) const {
        return strategy(workspace, twosided_one_for_all, {proposer, none}, flags, proposer);
    }

    template <class W> Result<Ids> no_regret_set(W &workspace, Id proposer) const {
        return ids(for_question(workspace), twosided_no_regret_set, proposer);
    }

    // Audits

    /// Every gain, with its lists, and every search left undecided. All others gain nothing.
    template <class W> Result<std::vector<Finding>> audit(W &workspace, std::uint32_t flags = 0) const {
        return audit(workspace, everyone(), flags);
    }

    template <class W>
    Result<std::vector<Finding>> audit(W &workspace, const Agents &agents, std::uint32_t flags = 0) const {
        return findings(for_question(workspace), twosided_audit, agents, flags);
    }

    /// Each agent's best gain by a misreport of their own, when the receivers propose.
    template <class W> Result<std::vector<Finding>> audit_receivers_proposing(W &workspace) const {
        return audit_receivers_proposing(workspace, everyone());
    }

    template <class W>
    Result<std::vector<Finding>> audit_receivers_proposing(W &workspace, const Agents &agents) const {
        return findings(for_question(workspace), twosided_audit_receivers_proposing, agents, 0);
    }

    /// `agents` = `none` is everyone from `first` on.
    template <class W>
    Result<Vector<ReceiverReport>> audit_receivers(W &workspace, Id first = 0, Id agents = none,
                                                   std::uint32_t flags = 0) const {
        return reports_of<ReceiverReport>(workspace, twosided_audit_receivers, Side::receivers, first, agents, flags);
    }

    template <class W>
    Result<Vector<ProposerReport>> audit_proposers(W &workspace, Id first = 0, Id agents = none,
                                                   std::uint32_t flags = 0) const {
        return reports_of<ProposerReport>(workspace, twosided_audit_proposers, Side::proposers, first, agents, flags);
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
        return yes_or_no(for_question(workspace), twosided_proposal_occurs, misreport.handle(), proposer, receiver);
    }

    template <class W> Result<Ids> proposers_of(W &workspace, Id receiver, const Misreport &misreport = {}) const {
        return ids(for_question(workspace), twosided_proposers_of, misreport.handle(), receiver);
    }

    template <class Out = std::vector<Pair>, class W>
    Result<Out> new_proposals(W &workspace, const Misreport &misreport) const {
        return detail::counted<Out, twosided_pair_buffer>([&](auto out) {
            return this->query(workspace, twosided_new_proposals, misreport.handle(), out);
        });
    }

    template <class Out = std::vector<Proposal>, class W>
    Result<Out> push_up_chain(W &workspace, Id proposer, Id receiver) const {
        twosided_proposal_log log = {};
        Error error = query(for_question(workspace), twosided_push_up_chain, proposer, receiver, &log);
        if (error.status != TWOSIDED_OK) return error;
        Out chain;
        chain.resize(static_cast<std::size_t>(log.dropped));
        if (chain.size() < log.dropped) return Error{TWOSIDED_BUFFER_TOO_SMALL};
        log = {chain.data(), chain.size(), 0, 0};
        error = query(workspace, twosided_push_up_chain, proposer, receiver, &log);
        return {error, std::move(chain)};
    }

private:
    Agents everyone() const { return {0, count(Side::receivers), 0, count(Side::proposers)}; }

    template <class W, class Function>
    Result<std::vector<Finding>> findings(W &workspace, Function function, const Agents &agents,
                                          std::uint32_t flags) const {
        twosided_findings room = {};
        const Error error =
            this->call([&](auto) { return twosided_audit_room(this->block(), &room.capacity, &room.id_capacity); });
        if (error.status != TWOSIDED_OK) return error;
        return detail::collect_findings(room, agents, [&](Agents *rest, twosided_findings *found) {
            return this->query(workspace, function, rest, flags, found);
        });
    }

    template <class W, class... Arguments> Result<bool> yes_or_no(W &workspace, Arguments... arguments) const {
        std::uint32_t answer = 0;
        const Error error = query(workspace, arguments..., &answer);
        return {error, answer != 0};
    }

    /// `reporting` are those whose lists the strategy has, or `none`.
    template <class W, class Function, class... Arguments>
    Result<Strategy> strategy(W &workspace, Function function, Pair reporting, std::uint32_t flags,
                              Arguments... agents) const {
        const std::size_t his = this->list_len(Side::proposers, reporting.proposer);
        const std::size_t hers = this->list_len(Side::receivers, reporting.receiver);
        Strategy best;
        twosided_strategy out = {{}, Base::room_in(best.proposer_list, his), Base::room_in(best.receiver_list, hers),
                                 Base::room_in(best.pushed_up, his), 0};
        if (!(flags & without_matching)) out.matching = Base::room_in(best.matching, count(Side::proposers));
        const Error error = query(for_question(workspace), function, agents..., flags & ~without_matching, &out);
        best.proposer_list.resize(out.proposer_list.len);
        best.receiver_list.resize(out.receiver_list.len);
        best.pushed_up.resize(out.pushed_up.len);
        best.gain = out.gain;
        return {error, std::move(best)};
    }

    template <class Report, class W, class Function>
    Result<Vector<Report>> reports_of(W &workspace, Function function, Side side, Id first, Id wanted,
                                      std::uint32_t flags) const {
        const Id rest = count(side) - std::min(first, count(side));
        if (wanted == none) wanted = rest;
        // A longer range is refused before anything is written.
        Vector<Report> reports;
        reports.resize(std::max<Id>(std::min(wanted, rest), wanted != 0));
        const Error error = query(for_question(workspace), function, first, wanted, flags, reports.data());
        return {error, std::move(reports)};
    }

    template <class W, class Observer>
    Error observe(W &workspace, Side proposing, const Misreport &misreport, Observer observer) const {
        const twosided_observer forward = [](void *context, const Proposal *proposal) {
            (*static_cast<Observer *>(context))(*proposal);
        };
        const typename Memory::Tracer tracer(this->memory());
        return query(workspace, twosided_trace, raw(proposing), misreport.handle(), forward, &observer);
    }
};

/// Owns heap memory, and answers with std::vector.
using Market = BasicMarket<detail::SharedMemory>;

/// Holds up to P proposers and R receivers inline, and answers with FixedVector.
template <Id P, Id R> using FixedMarket = BasicMarket<detail::InlineMemory<P, R, TWOSIDED_MARKET_SIZE(P, R)>>;

} // namespace twosided

#endif // TWOSIDED_MARKET_HPP
