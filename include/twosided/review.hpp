// Part of twosided.hpp: checking and explaining an assignment.

#ifndef TWOSIDED_REVIEW_HPP
#define TWOSIDED_REVIEW_HPP

#include "querying.hpp"

namespace twosided {

using Standing = twosided_standing;

/// For each side, a byte for each entry of `rows(side)`: nonzero if it is tied with the entry
/// before. A side without ties may be left empty.
struct Ties {
    std::vector<std::uint8_t> proposers, receivers;
};

/// By receiver; see twosided_cutoffs.
template <class Ids> struct BasicCutoffs {
    Ids filled, last_admitted, lost_tie;
};

namespace detail {

/// Its public members are BasicMarket's too.
template <class Memory> class Reviewing : public Querying<Memory> {
    using Base = Querying<Memory>;

public:
    using typename Base::Ids;
    using Cutoffs = BasicCutoffs<Ids>;

    template <class W> Result<std::vector<Standing>> check(W &workspace, View<Id> assignment, const Ties &ties = {}) const {
        return standings(workspace, twosided_check, assignment, ties);
    }

    template <class W>
    Result<std::vector<Standing>> explain(W &workspace, View<Id> assignment, Side side, Id agent,
                                          const Ties &ties = {}) const {
        return standings(workspace, twosided_explain, assignment, ties, Base::raw(side), agent);
    }

    template <class W> Result<Cutoffs> cutoffs(W &workspace, View<Id> assignment, const Ties &ties = {}) const {
        const twosided_ties tied = for_c(ties);
        const auto room_in = [&](Ids &column) { return Base::room_in(column, this->count(Side::receivers)); };
        Cutoffs all;
        twosided_buffer filled = room_in(all.filled), last = room_in(all.last_admitted), lost = room_in(all.lost_tie);
        const Error error =
            this->query(workspace, twosided_cutoffs, assignment.data, assignment.size, &tied, &filled, &last, &lost);
        return {error, std::move(all)};
    }

    template <class W> Result<Ids> choices(W &workspace, View<Id> assignment, const Ties &ties = {}) const {
        const twosided_ties tied = for_c(ties);
        return this->ids(workspace, twosided_choices, assignment.data, assignment.size, &tied);
    }

    /// The ties in the text that this market was read from with these flags.
    Result<Ties> text_ties(std::string_view text, std::uint32_t flags) const {
        Ties ties;
        for (const Side side : {Side::proposers, Side::receivers}) {
            const Result<FlatLists> lists = this->rows(side);
            if (!lists.ok()) return lists.error();
            const std::vector<std::size_t> &starts = lists.value().starts;
            std::vector<std::uint8_t> &tied = side == Side::proposers ? ties.proposers : ties.receivers;
            tied.resize(starts.back());
            Error error;
            error.status = twosided_text_ties(text.data(), text.size(), flags, Base::raw(side), starts.data(),
                                              starts.size(), tied.data(), tied.size(), &error.text_fault);
            if (error.status != TWOSIDED_OK) return error;
        }
        return {Error{}, std::move(ties)};
    }

private:
    static twosided_ties for_c(const Ties &ties) {
        return {ties.proposers.data(), ties.proposers.size(), ties.receivers.data(), ties.receivers.size()};
    }

    template <class W, class Function, class... Arguments>
    Result<std::vector<Standing>> standings(W &workspace, Function function, View<Id> assignment, const Ties &ties,
                                            Arguments... arguments) const {
        const twosided_ties tied = for_c(ties);
        return counted<std::vector<Standing>, twosided_standing_buffer>([&](auto out) {
            return this->query(workspace, function, assignment.data, assignment.size, &tied, arguments..., out);
        });
    }
};

} // namespace detail

} // namespace twosided

#endif // TWOSIDED_REVIEW_HPP
