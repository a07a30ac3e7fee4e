// Part of twosided.hpp: what groups of proposers and receivers can do together.

#ifndef TWOSIDED_GROUPS_HPP
#define TWOSIDED_GROUPS_HPP

#include <map>
#include <optional>

#include "review.hpp"

namespace twosided {

struct Group {
    std::vector<Id> proposers = {}, receivers = {};
};

/// The list of each agent who misreports. Whoever is left out is truthful.
struct GroupMisreport {
    using Lists = std::map<Id, std::vector<Id>>;
    Lists proposer_lists = {}, receiver_lists = {};
};

/// See twosided_group_strategy.
struct GroupStrategy : GroupMisreport {
    std::vector<Id> matching;
    std::uint64_t gain = 0;
};

/// See twosided_obstacle. `kind` is TWOSIDED_BLOCKING_PAIR or TWOSIDED_CYCLE.
struct Obstacle {
    std::uint32_t kind;
    Pair pair;
    std::vector<Id> receivers;
};

/// The lists that bring a matching about or, if there is an obstacle, no lists and no matching.
struct Attempt : GroupStrategy {
    std::optional<Obstacle> obstacle;
};

/// See twosided_efficient_matching.
template <class Ids> struct BasicEfficientMatching {
    Ids matching, moved_up, waived;
};

namespace detail {

/// The library packs lists end to end, and puts the owner and the length before each.
inline constexpr std::size_t packed_head = 2;

inline std::vector<Id> pack(const GroupMisreport::Lists &lists) {
    std::vector<Id> packed;
    for (const auto &[owner, list] : lists) {
        packed.insert(packed.end(), {owner, to_count(list.size())});
        packed.insert(packed.end(), list.begin(), list.end());
    }
    return packed;
}

inline GroupMisreport::Lists unpack(const twosided_buffer &packed) {
    GroupMisreport::Lists lists;
    for (const Id *head = packed.ids; head < packed.ids + packed.len; head += packed_head + head[1])
        lists[head[0]].assign(head + packed_head, head + packed_head + head[1]);
    return lists;
}

/// Its public members are BasicMarket's too.
template <class Memory> class Grouping : public Reviewing<Memory> {
    using Base = Reviewing<Memory>;

public:
    using Base::count;
    using typename Base::Ids;
    using EfficientMatching = BasicEfficientMatching<Ids>;

    template <class W>
    Result<Attempt> bring_about(W &workspace, View<Id> matching, const Group &group, std::uint32_t flags = 0) const {
        std::vector<Id> cycle(count(Side::receivers));
        twosided_obstacle obstacle = {TWOSIDED_NO_OBSTACLE, {none, none}, {cycle.data(), cycle.size(), 0}};
        Attempt attempt;
        const Error error = fill(attempt, group, [&](auto members, auto out) {
            return this->query(workspace, twosided_bring_about, matching.data, matching.size, members, flags, out,
                               &obstacle);
        });
        cycle.resize(obstacle.receivers.len);
        if (obstacle.kind != TWOSIDED_NO_OBSTACLE) attempt.obstacle = {obstacle.kind, obstacle.pair, std::move(cycle)};
        return {error, std::move(attempt)};
    }

    /// With `none` as the beneficiary, it is the best for all receivers.
    template <class W>
    Result<GroupStrategy> best_for_group(W &workspace, const Group &group, Id beneficiary = none,
                                         std::uint32_t flags = 0, std::uint64_t budget = TWOSIDED_GROUP_BUDGET) const {
        std::size_t bytes = 0;
        HeapMemory scratch;
        Error error = this->query(workspace, twosided_best_for_group_size, &bytes);
        if (error.status == TWOSIDED_OK) error.status = scratch.allocate(bytes);
        if (error.status != TWOSIDED_OK) return error;
        GroupStrategy best;
        error = fill(best, group, [&](auto members, auto out) {
            return this->query(workspace, twosided_best_for_group, scratch.data(), bytes, members, beneficiary, flags,
                               budget, out);
        });
        return {error, std::move(best)};
    }

    template <class W> Result<std::vector<Pair>> best_with_help(W &workspace) const {
        std::vector<Pair> gains(count(Side::proposers));
        twosided_pair_buffer out = {gains.data(), gains.size(), 0};
        const Error error = this->query(workspace, twosided_best_with_help, &out);
        gains.resize(out.len);
        return {error, std::move(gains)};
    }

    /// With every proposer's consent.
    template <class W> Result<EfficientMatching> efficient_matching(W &workspace) const {
        return efficient(workspace, {}, TWOSIDED_ALL_CONSENT);
    }

    template <class W> Result<EfficientMatching> efficient_matching(W &workspace, View<Id> consenting) const {
        return efficient(workspace, consenting, 0);
    }

    /// The outcome under what a group reports, such as a GroupStrategy.
    template <class W>
    Result<Ids> group_what_if(W &workspace, const GroupMisreport &misreport, Side proposing = Side::proposers) const {
        std::size_t bytes = 0;
        HeapMemory scratch;
        Error error = this->call([&](auto) { return twosided_group_what_if_size(this->block(), &bytes); });
        if (error.status == TWOSIDED_OK) error.status = scratch.allocate(bytes);
        if (error.status != TWOSIDED_OK) return error;
        const std::vector<Id> his = pack(misreport.proposer_lists), hers = pack(misreport.receiver_lists);
        return this->ids(workspace, twosided_group_what_if, scratch.data(), bytes, Base::raw(proposing), his.data(),
                         his.size(), hers.data(), hers.size());
    }

private:
    std::vector<Id> room_for_lists(Side side, const std::vector<Id> &members) const {
        std::uint64_t ids = 0;
        for (const Id agent : members) ids += packed_head + this->list_len(side, agent);
        // Only a member who is named twice can make it more, and that is refused.
        const Result<std::uint64_t> entries = this->entries(side);
        const std::uint64_t most = entries.ok() ? entries.value() + packed_head * count(side) : 0;
        return std::vector<Id>(static_cast<std::size_t>(std::min(ids, most)));
    }

    /// Calls `ask(&members, &out)` with room for all that the group may report, and reads the answer.
    template <class Ask> Error fill(GroupStrategy &strategy, const Group &group, Ask ask) const {
        const twosided_group members = {group.proposers.data(), group.proposers.size(), group.receivers.data(),
                                        group.receivers.size()};
        std::vector<Id> his = room_for_lists(Side::proposers, group.proposers);
        std::vector<Id> hers = room_for_lists(Side::receivers, group.receivers);
        strategy.matching.resize(count(Side::proposers));
        twosided_group_strategy out = {{strategy.matching.data(), strategy.matching.size(), 0},
                                       {his.data(), his.size(), 0}, {hers.data(), hers.size(), 0}, 0};
        const Error error = ask(&members, &out);
        if (error.status != TWOSIDED_OK) return error;
        strategy.matching.resize(out.matching.len);
        strategy.proposer_lists = unpack(out.proposer_lists);
        strategy.receiver_lists = unpack(out.receiver_lists);
        strategy.gain = out.gain;
        return error;
    }

    template <class W>
    Result<EfficientMatching> efficient(W &workspace, View<Id> consenting, std::uint32_t flags) const {
        const auto room_in = [&](Ids &answer) { return Base::room_in(answer, count(Side::proposers)); };
        EfficientMatching found;
        twosided_buffer matching = room_in(found.matching), moved = room_in(found.moved_up), waived = room_in(found.waived);
        const Error error = this->query(workspace, twosided_efficient_matching, consenting.data, consenting.size, flags,
                                        &matching, &moved, &waived);
        found.moved_up.resize(moved.len);
        found.waived.resize(waived.len);
        return {error, std::move(found)};
    }
};

} // namespace detail

} // namespace twosided

#endif // TWOSIDED_GROUPS_HPP
