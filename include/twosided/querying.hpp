// Part of twosided.hpp: how a query reaches the C interface, and when the run is held.

#ifndef TWOSIDED_QUERYING_HPP
#define TWOSIDED_QUERYING_HPP

#include "loading.hpp"
#include "workspace.hpp"

namespace twosided {

namespace detail {

/// Its public members are BasicMarket's too.
template <class Memory> class Querying : public Loading<Memory> {
    using Base = Loading<Memory>;

public:
    using Base::count;
    using typename Base::Ids;

    /// Makes the workspace hold this market's run at once, as a series of questions otherwise does
    /// by itself. Like a change, it must run alone. It also works after `handle()` was called.
    Result<> hold_run(Workspace &workspace) {
        static_assert(Memory::grows, "for a FixedMarket, call twosided_hold_run with memory of your own");
        if (!this->block()) return Error{TWOSIDED_NOT_LOADED};
        const Result<> ready = workspace.reserve(count(Side::proposers), count(Side::receivers));
        return ready.ok() ? Error{hold_in(workspace)} : ready;
    }

protected:
    /// Calls `function(market, workspace, arguments...)`, plus a fault if it takes one.
    template <class W, class Function, class... Arguments>
    Error query(W &workspace, Function function, Arguments... arguments) const {
        return this->call([&](auto fault) {
            const Result<> ready = workspace.reserve(count(Side::proposers), count(Side::receivers));
            if (!ready.ok()) return ready.error().status;
            if constexpr (std::is_invocable_v<Function, twosided_market *, twosided_workspace *, Arguments...>) {
                static_cast<void>(fault);
                return function(this->block(), workspace.handle(), arguments...);
            } else {
                return function(this->block(), workspace.handle(), arguments..., fault);
            }
        });
    }

    /// Counts a question that a held run makes faster, and holds the run once that pays.
    template <class W> W &for_question(W &workspace) const {
        if constexpr (Memory::grows && std::is_same_v<W, Workspace>) {
            if (!workspace.reserve(count(Side::proposers), count(Side::receivers)).ok()) return workspace;
            auto &series = workspace.series_;
            if (series.version != this->memory().version()) series = {this->memory().version()};
            const std::uint64_t asked = series.questions++;
            if (series.held || asked < series.questions_before_holding) return workspace;
            std::uint32_t pays = 0;
            this->call([&](auto) { return twosided_prefers_holding(this->block(), asked, &pays); });
            if (pays) {
                // An attempt that fails has cost some waiting, so such attempts grow rare.
                series.questions_before_holding = 2 * asked;
                this->memory().try_alone([&] { hold_in(workspace); });
            }
        }
        return workspace;
    }

    static twosided_buffer room_in(Ids &answer, std::size_t most) {
        answer.resize(most);
        return {answer.data(), answer.size(), 0};
    }

    template <class W, class... Arguments> Result<Ids> ids(W &workspace, Arguments... arguments) const {
        Ids answer;
        twosided_buffer out = room_in(answer, std::max(count(Side::proposers), count(Side::receivers)));
        const Error error = query(workspace, arguments..., &out);
        answer.resize(out.len);
        return {error, std::move(answer)};
    }

    /// 0 for an agent who does not exist; the query that follows refuses it.
    std::size_t list_len(Side side, Id agent) const {
        twosided_buffer out = {};
        this->call([&](auto) { return twosided_market_get_list(this->block(), Base::raw(side), agent, &out); });
        return out.len;
    }

private:
    /// Holding writes only a digest to the market, which changes no answer.
    twosided_status hold_in(Workspace &workspace) const {
        return workspace.hold(static_cast<twosided_market *>(this->memory().data()), this->memory().version(),
                              count(Side::proposers), count(Side::receivers));
    }
};

} // namespace detail

} // namespace twosided

#endif // TWOSIDED_QUERYING_HPP
