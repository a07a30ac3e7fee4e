/* The two full audits, whose arguments and partial answers are like no other call's. */

#include <string.h>

#include "fixture.h"

static twosided_status (*audit)(const twosided_market *, twosided_workspace *, twosided_agents *,
                                uint32_t, twosided_findings *);

static twosided_agents *everyone(void) {
    twosided_agents *agents = dirty(sizeof *agents);
    *agents = (twosided_agents){0, 4, 0, 3};
    return agents;
}

static twosided_findings *room_for(size_t findings, size_t ids) {
    twosided_findings *room = dirty(sizeof *room);
    room->findings = dirty(findings * sizeof *room->findings);
    room->capacity = findings;
    room->ids = dirty(ids * sizeof *room->ids);
    room->id_capacity = ids;
    return room;
}

/* The call, with what `change` spoils, must give `status` and write nothing. */
#define REFUSES(status, change)                                                                   \
    do {                                                                                          \
        const twosided_market *market = good_market;                                              \
        twosided_workspace *workspace = good_workspace;                                           \
        twosided_agents *agents = everyone();                                                     \
        twosided_findings *const room = room_for(9, 99), *out = room, before = *room;             \
        uint32_t flags = 0;                                                                       \
        change;                                                                                   \
        EXPECT(status, audit(market, workspace, agents, flags, out));                             \
        CHECK(is_dirty(before.findings, 9 * sizeof *before.findings));                            \
        CHECK(is_dirty(before.ids, 99 * sizeof *before.ids) && room->len == before.len);          \
    } while (0)

static void the_audit_refuses_each_bad_argument(void) {
    twosided_market *good_market = small_market();
    freeze(good_market, market_size(3, 4));
    twosided_workspace *good_workspace = new_workspace(3, 4);

    REFUSES(NULL_POINTER, market = NULL);
    REFUSES(NULL_POINTER, workspace = NULL);
    REFUSES(NULL_POINTER, agents = NULL);
    REFUSES(NULL_POINTER, out = NULL);
    REFUSES(NULL_POINTER, out->findings = NULL);
    REFUSES(NULL_POINTER, out->ids = NULL);
    REFUSES(MISALIGNED, agents = MISALIGNED(agents));
    REFUSES(MISALIGNED, out = MISALIGNED(out));
    REFUSES(MISALIGNED, out->findings = MISALIGNED(out->findings));
    REFUSES(MISALIGNED, out->ids = MISALIGNED(out->ids));
    REFUSES(TOO_LARGE, out->capacity = SIZE_MAX);
    REFUSES(BAD_HANDLE, workspace = (void *)good_market);
    REFUSES(NOT_LOADED, market = new_market(3, 4));
    REFUSES(WORKSPACE_TOO_SMALL, workspace = new_workspace(3, 3));
    REFUSES(UNKNOWN_FLAG, flags = TWOSIDED_SHORTEN);
    REFUSES(ID_OUT_OF_RANGE, agents->receivers = 5);
    REFUSES(ID_OUT_OF_RANGE, agents->first_proposer = 1);
    REFUSES(ID_OUT_OF_RANGE, agents->first_receiver = NONE);

    REFUSES(OVERLAP, agents = (void *)workspace);
    REFUSES(OVERLAP, agents = (void *)out);
    REFUSES(OVERLAP, out = (void *)good_market);
    REFUSES(OVERLAP, out->findings = (void *)workspace);
    REFUSES(OVERLAP, out->ids = (void *)good_market);
    REFUSES(OVERLAP, out->ids = (void *)out->findings);
    REFUSES(OVERLAP, out->ids = (void *)out);
    REFUSES(OVERLAP, out->ids = (void *)agents);
}

/* Each array ends where its memory does. The rest, asked for again, makes up the whole. */
static void the_audit_stops_where_its_room_ends(void) {
    const twosided_market *market = small_market();
    twosided_workspace *workspace = new_workspace(3, 4);
    twosided_findings *whole = room_for(99, 999);
    EXPECT(OK, audit(market, workspace, everyone(), 0, whole));
    CHECK(whole->len > (audit == twosided_audit ? 4 : 1));

    for (size_t step = 0; step <= whole->len + 1 + whole->id_len; step++) {
        const int few_findings = step <= whole->len;
        twosided_findings *part = few_findings ? room_for(step, whole->id_len)
                                               : room_for(whole->len, step - whole->len - 1);
        twosided_findings *rest = room_for(whole->len, whole->id_len);
        twosided_agents *agents = everyone();
        EXPECT(OK, audit(market, workspace, agents, 0, part));
        CHECK((agents->receivers + agents->proposers == 0) == (part->len == whole->len));
        EXPECT(OK, audit(market, workspace, agents, 0, rest));
        CHECK(part->len + rest->len == whole->len && part->id_len + rest->id_len == whole->id_len);
        CHECK(!memcmp(part->findings, whole->findings, part->len * sizeof *part->findings));
        CHECK(!memcmp(rest->ids, whole->ids + part->id_len, rest->id_len * sizeof *rest->ids));
    }
}

static void the_suggested_room_holds_a_small_audit(void) {
    const twosided_market *market = small_market();
    size_t findings, ids;
    EXPECT(OK, twosided_audit_room(market, &findings, &ids));
    twosided_agents *agents = everyone();
    EXPECT(OK, audit(market, new_workspace(3, 4), agents, 0, room_for(findings, ids)));
    CHECK(agents->receivers == 0 && agents->proposers == 0);
}

void test_findings(void) {
    for (int receivers_propose = 0; receivers_propose < 2; receivers_propose++) {
        audit = receivers_propose ? twosided_audit_receivers_proposing : twosided_audit;
        RUN(the_audit_refuses_each_bad_argument);
        RUN(the_audit_stops_where_its_room_ends);
        RUN(the_suggested_room_holds_a_small_audit);
    }
}
