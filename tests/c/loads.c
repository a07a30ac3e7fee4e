/* Bad input to the calls that change a market. */

#include <math.h>
#include <string.h>

#include "fixture.h"

static twosided_status set_scores_by_lot(twosided_market *market, uint32_t side, const void *matrix,
                                       size_t stride) {
    return twosided_market_set_scores(market, side, matrix, stride, -1.0, NULL, 0, NULL);
}

static twosided_status set_lists(twosided_market *market, uint32_t side, const void *matrix,
                                 size_t stride) {
    return twosided_market_set_lists(market, side, matrix, stride, NULL);
}

static twosided_status set_ranks(twosided_market *market, uint32_t side, const void *matrix,
                                 size_t stride) {
    return twosided_market_set_ranks(market, side, matrix, stride, NULL);
}

static void a_bad_argument_to_a_matrix_loader_changes_nothing(void) {
    twosided_status (*const loaders[])(twosided_market *, uint32_t, const void *, size_t) = {
        set_lists, set_ranks, set_scores_by_lot};
    twosided_market *market = small_market();
    const void *matrix = FROZEN(double, [11] = 0);
    for (size_t i = 0; i < COUNT(loaders); i++) {
        EXPECT(NULL_POINTER, loaders[i](NULL, PROPOSERS, matrix, 4));
        EXPECT(NULL_POINTER, loaders[i](market, PROPOSERS, NULL, 4));
        EXPECT(MISALIGNED, loaders[i](MISALIGNED(market), PROPOSERS, matrix, 4));
        EXPECT(MISALIGNED, loaders[i](market, PROPOSERS, MISALIGNED(matrix), 4));
        EXPECT(BAD_HANDLE, loaders[i]((void *)new_workspace(3, 4), PROPOSERS, matrix, 4));
        EXPECT(UNKNOWN_SIDE, loaders[i](market, 2, matrix, 4));
        /* These overflow as a product, as a sum, and only when counted in bytes. */
        EXPECT(TOO_LARGE, loaders[i](market, PROPOSERS, matrix, SIZE_MAX / 2 + 1));
        EXPECT(TOO_LARGE, loaders[i](market, PROPOSERS, matrix, SIZE_MAX / 2));
        EXPECT(TOO_LARGE, loaders[i](market, PROPOSERS, matrix, SIZE_MAX / 8 + 1));
        if (loaders[i] != set_lists) EXPECT(BAD_STRIDE, loaders[i](market, PROPOSERS, matrix, 3));
        CHECK(is_small_market(market));
    }
}

/* After a failed load of `side`, nothing but a good load of it will do. */
static void check_refused_until_reloaded(twosided_market *market, uint32_t side) {
    twosided_workspace *workspace = new_workspace(3, 4);
    EXPECT(NOT_LOADED, twosided_match(market, workspace, PROPOSERS, new_buffer(3)));
    EXPECT(NOT_LOADED, twosided_market_get_list(market, side, 0, new_buffer(4)));
    EXPECT_AT(NOT_LOADED, twosided_market_set_list(market, side, 0, IDS(0), 1, fault), side, NONE,
              NONE, NONE);
    load_small_side(market, 1 - side);
    EXPECT(NOT_LOADED, twosided_match(market, workspace, RECEIVERS, new_buffer(3)));
    load_small_side(market, side);
    EXPECT(OK, twosided_match(market, workspace, PROPOSERS, new_buffer(3)));
    CHECK(is_small_market(market));
}

static void a_bad_list_is_located(void) {
    twosided_market *market = small_market();
    const uint32_t *lists = IDS(0, 1, 2, 3, 3, 1, 1, 9, 9, 9, 9, 9);
    EXPECT_AT(DUPLICATE_ID, twosided_market_set_lists(market, PROPOSERS, lists, 4, fault),
              PROPOSERS, 1, 2, 1);
    check_refused_until_reloaded(market, PROPOSERS);

    lists = IDS(0, 1, 1, 0, NONE, 7, 2, 256);
    EXPECT_AT(ID_OUT_OF_RANGE, twosided_market_set_lists(market, RECEIVERS, lists, 2, fault),
              RECEIVERS, 3, 1, 256);
    check_refused_until_reloaded(market, RECEIVERS);
}

static void bad_ranks_are_located(void) {
    twosided_market *market = small_market();
    const uint32_t *ranks = IDS(0, 1, 2, 3, NONE, 0, NONE, NONE, 1, 0, NONE, 1);
    EXPECT_AT(TIED_RANKS, twosided_market_set_ranks(market, PROPOSERS, ranks, 4, fault), PROPOSERS,
              2, 3, 1);
    check_refused_until_reloaded(market, PROPOSERS);

    ranks = IDS(0, 1, 2, 0, NONE, 2, 0, 1, 2, 0, 1, 2);
    EXPECT_AT(RANK_GAP, twosided_market_set_ranks(market, RECEIVERS, ranks, 3, fault), RECEIVERS, 1,
              2, 2);
    check_refused_until_reloaded(market, RECEIVERS);
}

static void counting_from_1_is_named_as_the_cause(void) {
    const uint32_t *rows = IDS(1, 2, 3, 3, 1, 2, 2, 3, 1);
    twosided_market *market = new_market(3, 3);
    EXPECT_AT(ID_OUT_OF_RANGE, twosided_market_set_lists(market, PROPOSERS, rows, 3, fault),
              PROPOSERS, 0, 2, 3);
    EXPECT_AT(RANK_GAP, twosided_market_set_ranks(market, PROPOSERS, rows, 3, fault), PROPOSERS, 0,
              2, 3);
    CHECK(strstr(twosided_status_message(TWOSIDED_ID_OUT_OF_RANGE), "1-based") != NULL);
    CHECK(strstr(twosided_status_message(TWOSIDED_RANK_GAP), "1-based") != NULL);
}

static twosided_status set_scores(twosided_market *market, double cutoff, const uint32_t *order,
                                  twosided_fault *fault) {
    const double *scores = FROZEN(double, [6] = NAN, [11] = INFINITY);
    return twosided_market_set_scores(market, PROPOSERS, scores, 4, cutoff, order, 0, fault);
}

static void bad_scores_are_located(void) {
    twosided_market *market = small_market();
    EXPECT_AT(NAN_SCORE, set_scores(market, NAN, NULL, fault), PROPOSERS, NONE, NONE, NONE);
    EXPECT_AT(DUPLICATE_ID, set_scores(market, 0, IDS(3, 1, 3, 0), fault), PROPOSERS, NONE, 2, 3);
    EXPECT_AT(ID_OUT_OF_RANGE, set_scores(market, 0, IDS(1, 2, 3, 4), fault), PROPOSERS, NONE, 3,
              4);
    EXPECT(MISALIGNED, set_scores(market, 0, MISALIGNED(IDS(0, 1, 2, 3)), NULL));
    CHECK(is_small_market(market));
    EXPECT_AT(NAN_SCORE, set_scores(market, 0, NULL, fault), PROPOSERS, 1, 2, NONE);
    check_refused_until_reloaded(market, PROPOSERS);
}

static void replacing_a_list_is_all_or_nothing(void) {
    twosided_market *market = small_market();
    const uint32_t *list = IDS(2, 0, 1, 2);
    EXPECT_AT(DUPLICATE_ID, twosided_market_set_list(market, PROPOSERS, 1, list, 4, fault),
              PROPOSERS, 1, 3, 2);
    EXPECT_AT(DUPLICATE_ID, twosided_market_set_list(market, RECEIVERS, 3, list, 4, fault),
              RECEIVERS, 3, 3, 2);
    EXPECT_AT(ID_OUT_OF_RANGE, twosided_market_set_list(market, RECEIVERS, 0, IDS(2, 3), 2, fault),
              RECEIVERS, 0, 1, 3);
    EXPECT_AT(ID_OUT_OF_RANGE, twosided_market_set_list(market, PROPOSERS, 3, list, 3, fault),
              PROPOSERS, 3, NONE, NONE);
    EXPECT_AT(UNKNOWN_SIDE, twosided_market_set_list(market, 2, 0, list, 3, fault), NONE, NONE,
              NONE, 2);
    EXPECT(NULL_POINTER, twosided_market_set_list(NULL, PROPOSERS, 0, list, 3, NULL));
    EXPECT(NULL_POINTER, twosided_market_set_list(market, PROPOSERS, 0, NULL, 3, NULL));
    EXPECT(TOO_LARGE, twosided_market_set_list(market, PROPOSERS, 0, list, SIZE_MAX, NULL));
    CHECK(is_small_market(market));

    EXPECT_AT(OK, twosided_market_set_list(market, PROPOSERS, 0, list, 3, fault), NONE, NONE, NONE,
              NONE);
    CHECK(!is_small_market(market));
}

static void bad_seats_or_a_bad_model_change_nothing(void) {
    twosided_market *market = small_market();
    const uint32_t *seats = IDS(5, 5, 5, 5, 5);
    EXPECT(WRONG_LENGTH, twosided_market_set_seats(market, seats, 3));
    EXPECT(WRONG_LENGTH, twosided_market_set_seats(market, seats, 5));
    EXPECT(TOO_LARGE, twosided_market_set_seats(market, seats, SIZE_MAX));
    EXPECT(NULL_POINTER, twosided_market_set_seats(market, NULL, 4));
    EXPECT(NULL_POINTER, twosided_market_set_seats(NULL, seats, 4));
    EXPECT(MISALIGNED, twosided_market_set_seats(market, MISALIGNED(seats), 4));

    EXPECT(BAD_MODEL, twosided_market_generate(market, PROPOSERS, 3, 0.5, NONE, 0, 0));
    EXPECT(BAD_MODEL, twosided_market_generate(market, PROPOSERS, TWOSIDED_MALLOWS, NAN, 2, 0, 0));
    EXPECT(BAD_MODEL, twosided_market_generate(market, 1, TWOSIDED_COMMON_SCORE, -0.1, 2, 0, 0));
    EXPECT(UNKNOWN_SIDE, twosided_market_generate(market, 2, TWOSIDED_UNIFORM, 0, NONE, 0, 0));
    EXPECT(NULL_POINTER, twosided_market_generate(NULL, 0, TWOSIDED_UNIFORM, 0, NONE, 0, 0));
    CHECK(is_small_market(market));
}

static const char SMALL_FILE[] = "3 4\n1 2 1 3\n2 1 2 3 4\n3 1 2 3\n"
                                 "1 1 1 2 3\n2 1 2 1 3\n3 1 1 2 3\n4 2 1";

static void a_bad_argument_to_the_reader_changes_nothing(void) {
    const size_t bytes = strlen(SMALL_FILE);
    const char *text = frozen_copy(SMALL_FILE, bytes);
    uint32_t *count = dirty(sizeof *count);
    EXPECT(NULL_POINTER, twosided_text_size(NULL, bytes, count, count, NULL));
    EXPECT(NULL_POINTER, twosided_text_size(text, bytes, count, NULL, NULL));
    EXPECT(NULL_POINTER, twosided_text_size(text, bytes, NULL, count, NULL));
    EXPECT(TOO_LARGE, twosided_text_size(text, SIZE_MAX, count, count, NULL));
    CHECK(is_dirty(count, sizeof *count));

    twosided_market *market = small_market();
    EXPECT(NULL_POINTER, twosided_market_read_text(NULL, text, bytes, 0, 0, NULL));
    EXPECT(NULL_POINTER, twosided_market_read_text(market, NULL, bytes, 0, 0, NULL));
    EXPECT(UNKNOWN_FLAG, twosided_market_read_text(market, text, bytes, TWOSIDED_FEWEST, 0, NULL));
    EXPECT(WRONG_LENGTH, twosided_market_read_text(new_market(4, 3), text, bytes, 0, 0, NULL));
    CHECK(is_small_market(market));
}

/* No file here ends in a NUL, and each ends where its memory does. */
static void a_cut_off_file_is_not_read_past_its_end(void) {
    const size_t whole = strlen(SMALL_FILE), through_last_seats = whole - 2;
    for (size_t bytes = 0; bytes <= whole; bytes++) {
        twosided_market *market = small_market();
        twosided_text_fault *fault = dirty(sizeof *fault);
        const char *text = frozen_copy(SMALL_FILE, bytes);
        uint32_t counts[2];
        int has_size = twosided_text_size(text, bytes, &counts[0], &counts[1], NULL) == TWOSIDED_OK;
        twosided_status status =
            twosided_market_read_text(market, text, bytes, TWOSIDED_WITH_SEATS, 0, fault);
        CHECK((status == TWOSIDED_OK) == (bytes >= through_last_seats));
        CHECK((status == TWOSIDED_OK) == (fault->line == 0));
        CHECK(is_small_market(market) == (!has_size || bytes == whole));
    }
}

void test_loads(void) {
    RUN(a_bad_argument_to_a_matrix_loader_changes_nothing);
    RUN(a_bad_list_is_located);
    RUN(bad_ranks_are_located);
    RUN(counting_from_1_is_named_as_the_cause);
    RUN(bad_scores_are_located);
    RUN(replacing_a_list_is_all_or_nothing);
    RUN(bad_seats_or_a_bad_model_change_nothing);
    RUN(a_bad_argument_to_the_reader_changes_nothing);
    RUN(a_cut_off_file_is_not_read_past_its_end);
}
