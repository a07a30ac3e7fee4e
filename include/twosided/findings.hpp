// Part of twosided.hpp: what the full audit finds.

#ifndef TWOSIDED_FINDINGS_HPP
#define TWOSIDED_FINDINGS_HPP

#include <memory>
#include <new>

#include "containers.hpp"

namespace twosided {

/// A range of receivers and a range of proposers.
using Agents = twosided_agents;

/// A gain, or a search that was left undecided; see twosided_finding.
struct Finding {
    std::uint64_t gain;
    std::uint32_t manipulation;
    Id agent, accomplice;
    bool decided;
    std::vector<Id> partners, new_partners, pushed_up, proposer_list, receiver_list;
};

namespace detail {

/// Calls `audit(&agents, &found)` until nobody remains. `found` has the capacities of twosided_audit_room.
template <class Audit> Result<std::vector<Finding>> collect_findings(twosided_findings found, Agents agents, Audit audit) {
    // Not vectors, which would touch every page.
    const std::unique_ptr<twosided_finding[]> findings(new (std::nothrow) twosided_finding[found.capacity]);
    const std::unique_ptr<Id[]> ids(new (std::nothrow) Id[found.id_capacity]);
    if (!findings || !ids) return Error{TWOSIDED_TOO_LARGE};
    found.findings = findings.get();
    found.ids = ids.get();
    std::vector<Finding> all;
    do {
        const Error error = audit(&agents, &found);
        if (error.status != TWOSIDED_OK) return error;
        const auto copy = [&](twosided_span span) {
            return std::vector<Id>(found.ids + span.start, found.ids + span.start + span.len);
        };
        for (std::size_t index = 0; index < found.len; ++index) {
            const twosided_finding &one = findings[index];
            all.push_back({one.gain, one.manipulation, one.agent, one.accomplice, one.decided != 0,
                           copy(one.partners), copy(one.new_partners), copy(one.pushed_up),
                           copy(one.proposer_list), copy(one.receiver_list)});
        }
    } while (agents.receivers > 0 || agents.proposers > 0);
    return {Error{}, std::move(all)};
}

} // namespace detail

} // namespace twosided

#endif // TWOSIDED_FINDINGS_HPP
