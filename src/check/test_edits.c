/*
 * Tests cursor motion, erasing, inserting, deleting and scrolling, from the positions at which
 * terminfo(5) defines them.
 */
#include "src/check/tests.h"

#include <stdio.h>
#include <string.h>

#include "src/check/testcase.h"

/* A screen with more cells than this gets fewer test cases, because each one is slow. */
enum { LARGEST_THOROUGH_AREA = 10000 };

/* The cursor positions at which terminfo(5) defines a capability. */
enum origin { ANYWHERE, FIRST_COLUMN, TOP_LEFT, BOTTOM_LEFT };

/* What bounds a capability's parameter, which is a count or a coordinate. */
enum limit {
    NO_LIMIT,
    ROWS_ABOVE,
    ROWS_BELOW,
    COLS_LEFT,
    COLS_RIGHT,
    REST_OF_ROW,
    REST_OF_SCREEN,
    ALL_BUT_ONE_ROW,
    ANY_ROW,
    ANY_COL
};

struct edit {
    const char *single, *counted; /* the names without and with a parameter, or NULL */
    const char *requirement;
    enum origin origin;
    enum limit limit;
    /* Draws the expected result of using the capability at `at` with the parameter `n`. */
    void (*predict)(struct check *check, struct position at, int n);
};

static void go_up(struct check *check, struct position at, int n)
{
    expected_move(&check->expected, at.row - n, at.col);
}

static void go_down(struct check *check, struct position at, int n)
{
    go_up(check, at, -n);
}

static void go_left(struct check *check, struct position at, int n)
{
    expected_move(&check->expected, at.row, at.col - n);
}

static void go_right(struct check *check, struct position at, int n)
{
    go_left(check, at, -n);
}

static void go_to_col(struct check *check, struct position at, int n)
{
    expected_move(&check->expected, at.row, n);
}

static void go_to_row(struct check *check, struct position at, int n)
{
    expected_move(&check->expected, n, at.col);
}

static void go_to_edge(struct check *check, struct position at, int n)
{
    (void)n;
    go_to_col(check, at, 0);
}

static void go_home(struct check *check, struct position at, int n)
{
    (void)at, (void)n;
    expected_move(&check->expected, 0, 0);
}

static void go_to_last_row(struct check *check, struct position at, int n)
{
    (void)at, (void)n;
    expected_move(&check->expected, check->fixture.rows - 1, 0);
}

/* nel is allowed to clear the rest of the row that it leaves. */
static void new_line(struct check *check, struct position at, int n)
{
    expected_ignore(&check->expected, at.row, at.col, check->fixture.cols, ANY_GLYPH);
    expected_move(&check->expected, at.row + n, 0);
}

static void erase_right(struct check *check, struct position at, int n)
{
    (void)n;
    expected_erase(&check->expected, at.row, at.col, check->fixture.cols);
}

static void erase_left(struct check *check, struct position at, int n)
{
    expected_erase(&check->expected, at.row, 0, at.col + n);
}

static void erase_cells(struct check *check, struct position at, int n)
{
    expected_erase(&check->expected, at.row, at.col, at.col + n);
}

static void erase_below(struct check *check, struct position at, int n)
{
    for (; at.row < check->fixture.rows; at.row++, at.col = 0)
        erase_right(check, at, n);
}

static void erase_all(struct check *check, struct position at, int n)
{
    go_home(check, at, n);
    erase_below(check, (struct position){0, 0}, n);
}

static void insert_cells(struct check *check, struct position at, int n)
{
    (void)at;
    expected_shift(&check->expected, n);
}

static void delete_cells(struct check *check, struct position at, int n)
{
    insert_cells(check, at, -n);
}

static void repeat_text(struct check *check, struct position at, int n)
{
    (void)at;
    while (n--)
        expected_put(&check->expected, "=");
}

static void insert_rows(struct check *check, struct position at, int n)
{
    expected_scroll(&check->expected, at.row, check->fixture.rows, -n);
}

/* If the entry has db, the rows that come up from below may hold any text. */
static void delete_rows(struct check *check, struct position at, int n)
{
    int rows = check->fixture.rows;

    insert_rows(check, at, -n);
    for (int row = rows - n; row < rows && check_has(check, "db"); row++)
        expected_ignore(&check->expected, row, 0, check->fixture.cols, ANY_GLYPH);
}

static void scroll_up(struct check *check, struct position at, int n)
{
    at.row = 0;
    delete_rows(check, at, n);
}

/* If the entry has da, the rows that come down from above may hold any text. */
static void scroll_down(struct check *check, struct position at, int n)
{
    insert_rows(check, at, n);
    for (int row = 0; row < n && check_has(check, "da"); row++)
        expected_ignore(&check->expected, row, 0, check->fixture.cols, ANY_GLYPH);
}

static const struct edit edits[] = {
    {"cuu1", "cuu", "move the cursor up", ANYWHERE, ROWS_ABOVE, go_up},
    {"cud1", "cud", "move the cursor down", ANYWHERE, ROWS_BELOW, go_down},
    {"cub1", "cub", "move the cursor left", ANYWHERE, COLS_LEFT, go_left},
    {"cuf1", "cuf", "move the cursor right", ANYWHERE, COLS_RIGHT, go_right},
    {NULL, "hpa", "move the cursor to that column", ANYWHERE, ANY_COL, go_to_col},
    {NULL, "vpa", "move the cursor to that row", ANYWHERE, ANY_ROW, go_to_row},
    {"cr", NULL, "move the cursor to the left edge", ANYWHERE, NO_LIMIT, go_to_edge},
    {"home", NULL, "move the cursor to the top left", ANYWHERE, NO_LIMIT, go_home},
    {"ll", NULL, "move the cursor to the bottom left", ANYWHERE, NO_LIMIT, go_to_last_row},
    {"nel", NULL, "move the cursor to the start of the next row", ANYWHERE, ROWS_BELOW, new_line},
    {"el", NULL, "erase to the end of the row", ANYWHERE, NO_LIMIT, erase_right},
    {"el1", NULL, "erase from the start of the row", ANYWHERE, NO_LIMIT, erase_left},
    {NULL, "ech", "erase that many cells", ANYWHERE, REST_OF_ROW, erase_cells},
    {"ed", NULL, "erase to the end of the screen", FIRST_COLUMN, NO_LIMIT, erase_below},
    {"clear", NULL, "erase the screen and home the cursor", ANYWHERE, NO_LIMIT, erase_all},
    {"ich1", "ich", "insert blanks at the cursor", ANYWHERE, COLS_RIGHT, insert_cells},
    {"dch1", "dch", "delete characters at the cursor", ANYWHERE, REST_OF_ROW, delete_cells},
    {NULL, "rep", "repeat the character", ANYWHERE, COLS_RIGHT, repeat_text},
    {"il1", "il", "open rows at the cursor", FIRST_COLUMN, REST_OF_SCREEN, insert_rows},
    {"dl1", "dl", "delete rows at the cursor", FIRST_COLUMN, REST_OF_SCREEN, delete_rows},
    {"ind", "indn", "scroll the screen up", BOTTOM_LEFT, ALL_BUT_ONE_ROW, scroll_up},
    {"ri", "rin", "scroll the screen down", TOP_LEFT, ALL_BUT_ONE_ROW, scroll_down},
};

static int max_count(const struct fixture *fixture, enum limit limit, struct position at)
{
    const int limits[] = {[NO_LIMIT] = 1,
                          [ROWS_ABOVE] = at.row,
                          [ROWS_BELOW] = fixture->rows - 1 - at.row,
                          [COLS_LEFT] = at.col,
                          [COLS_RIGHT] = fixture->cols - 1 - at.col,
                          [REST_OF_ROW] = fixture->cols - at.col,
                          [REST_OF_SCREEN] = fixture->rows - at.row,
                          [ALL_BUT_ONE_ROW] = fixture->rows - 1,
                          [ANY_ROW] = fixture->rows - 1,
                          [ANY_COL] = fixture->cols - 1};

    return limits[limit];
}

/*
 * Returns the smallest parameter to test. Programs do not use rep with a count of 1, for which the
 * string would send the character twice.
 */
static int min_count(const struct edit *edit)
{
    return edit->limit >= ANY_ROW ? 0 : edit->predict == repeat_text ? 2 : 1;
}

static bool is_thorough(const struct check *check)
{
    return !check->settings.quick && !check->settings.remote &&
           check->fixture.rows * check->fixture.cols <= LARGEST_THOROUGH_AREA;
}

static bool is_counted(const struct check *check, const struct edit *edit)
{
    return edit->counted && check_is(check, edit->counted);
}

static bool perform(struct check *check, const struct edit *edit, enum screen_kind screen,
                    struct position at, int n)
{
    bool deleting = edit->predict == delete_cells;

    if (n < min_count(edit) || n > max_count(&check->fixture, edit->limit, at) ||
        !testcase_begin(check, screen, at.row, at.col))
        return false;
    if (deleting)
        testcase_send(check, "smdc");
    if (edit->predict == repeat_text)
        testcase_send_with(check, "rep", VALUES('=', n));
    else
        testcase_send_with(check, check->finding->name, is_counted(check, edit) ? VALUES(n) : NULL);
    if (deleting)
        testcase_send(check, "rmdc");
    edit->predict(check, at, n);
    return true;
}

static void try_count(struct check *check, const struct edit *edit, enum screen_kind screen,
                      struct position at, int n)
{
    if (perform(check, edit, screen, at, n))
        testcase_assert_with_probe(check);
}

static void try_position(struct check *check, const struct edit *edit, enum screen_kind screen,
                         struct position at)
{
    int most = max_count(&check->fixture, edit->limit, at);
    int first = is_counted(check, edit) ? min_int(most, 2) : 1;

    try_count(check, edit, screen, at, first);
    if (is_counted(check, edit) && most > first && !check->settings.quick)
        try_count(check, edit, screen, at, most);
}

static bool starts_at(const struct fixture *fixture, enum origin origin, struct position at)
{
    return origin == ANYWHERE ||
           (at.col == 0 &&
            (origin == FIRST_COLUMN || at.row == (origin == TOP_LEFT ? 0 : fixture->rows - 1)));
}

/* Returns the position nearest to MIDDLE_ROW, MIDDLE_COL that `origin` allows. */
static struct position usual_position(const struct fixture *fixture, enum origin origin)
{
    const struct position positions[] = {[ANYWHERE] = {MIDDLE_ROW, MIDDLE_COL},
                                         [FIRST_COLUMN] = {MIDDLE_ROW, 0},
                                         [TOP_LEFT] = {0, 0},
                                         [BOTTOM_LEFT] = {fixture->rows - 1, 0}};

    return positions[origin];
}

/*
 * Tries the corners, the edges and the cells next to them. Fewer positions are tried if the screen
 * is not full or the check is not thorough.
 */
static void try_positions(struct check *check, const struct edit *edit, enum screen_kind screen)
{
    const struct fixture *fixture = &check->fixture;
    const int rows[] = {0, fixture->rows - 1, fixture->rows / 2, 1, fixture->rows - 2};
    const int cols[] = {0, fixture->cols - 1, 7, 1, fixture->cols - 2};
    size_t count = !is_thorough(check) ? 2 : screen == SCREEN_FULL ? COUNT(rows) : 3;

    for (size_t i = 0; i < count * count; i++) {
        struct position at = {rows[i / count], cols[i % count]};

        if (starts_at(fixture, edit->origin, at))
            try_position(check, edit, screen, at);
    }
}

static void try_every_count(struct check *check, const struct edit *edit)
{
    const struct fixture *fixture = &check->fixture;
    struct position at = usual_position(fixture, edit->origin);

    if (edit->limit == ROWS_ABOVE || edit->limit == COLS_LEFT)
        at = (struct position){fixture->rows - 1, fixture->cols - 2};
    for (int n = 0; n <= max_count(fixture, edit->limit, at); n++)
        try_count(check, edit, SCREEN_FULL, at, n);
}

static void test_edit(struct check *check, const struct edit *edit)
{
    struct position middle = {MIDDLE_ROW, MIDDLE_COL};

    /* termcap asked for an empty ich1 in an entry that inserts by smir alone. */
    if (check_is(check, "ich1") && !*check->capability->string && check_has(check, "smir")) {
        check_untested(check, "it is empty");
        return;
    }
    try_position(check, edit, SCREEN_FULL, usual_position(&check->fixture, edit->origin));
    if (edit->origin == FIRST_COLUMN && !is_thorough(check))
        try_position(check, edit, SCREEN_FULL, (struct position){0, 0});
    if (check->settings.quick)
        return;
    for (enum screen_kind screen = SCREEN_FULL; screen <= SCREEN_BLANK; screen++)
        if (screen == SCREEN_FULL || is_thorough(check))
            try_positions(check, edit, screen);
    if (is_counted(check, edit) && is_thorough(check))
        try_every_count(check, edit);
    if (check_is(check, "ed") && !check_failed(check) &&
        perform(check, edit, SCREEN_FULL, middle, 1) && !testcase_matches_with_probe(check))
        check_warn(check, "works only from column 0; terminfo allows that, but shells and editors "
                          "send it from anywhere");
    if (check_is(check, "ed") || check_is(check, "clear"))
        try_position(check, edit, SCREEN_OVERFLOWED, (struct position){0, 0});
}

static void address(struct check *check, struct position to)
{
    testcase_send_with(check, "cup", VALUES(to.row, to.col));
    expected_move(&check->expected, to.row, to.col);
}

static bool try_address(struct check *check, enum screen_kind screen, struct position to)
{
    if (!testcase_begin(check, screen, 1, 1))
        return false;
    address(check, to);
    return testcase_assert_with_probe(check);
}

/*
 * Addresses every cell on one terminal. If an address goes wrong, it is tried again in a new test
 * case, which gives a shorter script.
 */
static void try_every_address(struct check *check)
{
    const struct fixture *fixture = &check->fixture;
    int area = fixture->rows * fixture->cols, stride = 7919; /* a prime, so that all are reached */

    if (!testcase_begin(check, SCREEN_FULL, 1, 1))
        return;
    for (int i = 0, cell = 0; i < area; i++, cell = (cell + stride) % area) {
        struct position to = {cell / fixture->cols, cell % fixture->cols};

        snprintf(check->situation, sizeof check->situation, "after %d other addresses", i);
        check->focus = check->input.length;
        address(check, to);
        if (to.col < fixture->cols - 1 || (!fixture->cursor_tracked && to.row < fixture->rows - 1))
            testcase_write(check, PROBE);
        if (testcase_matches(check)) {
            check_pass(check);
            continue;
        }
        if (try_address(check, SCREEN_FULL, to))
            testcase_fail(check, NULL, "goes wrong with %d,%d after %d other addresses", to.row,
                          to.col, i);
        if (!testcase_begin(check, SCREEN_FULL, 1, 1))
            return;
    }
}

static void test_cup(struct check *check)
{
    int rows = check->fixture.rows, cols = check->fixture.cols;
    const struct position positions[] = {{MIDDLE_ROW, MIDDLE_COL},
                                         {rows - 1, cols - 2},
                                         {0, 0},
                                         {0, cols - 1},
                                         {rows - 1, 0},
                                         {rows / 2, 10}};
    bool scrolls = check_works(check, "ind");

    check->requirement = "move the cursor to that row and column";
    for (size_t i = 0; i < (check->settings.quick ? 3 : 2 * COUNT(positions)); i++)
        try_address(check, i < COUNT(positions) ? SCREEN_FULL : SCREEN_BLANK,
                    positions[i % COUNT(positions)]);
    if (is_thorough(check) && !check->finding->excuse.length)
        try_every_address(check);
    /*
     * Addresses must count from the top of the screen, not from the top of the terminal's memory.
     */
    if (scrolls && testcase_begin(check, SCREEN_FULL, rows - 1, 0)) {
        testcase_send(check, "ind");
        testcase_expect_actual(check);
        string_append(check->situation, sizeof check->situation, " that has scrolled,");
        address(check, positions[0]);
        testcase_assert_with_probe(check);
    }
}

bool test_edits(struct check *check)
{
    if (check_is(check, "cup")) {
        test_cup(check);
        return true;
    }
    for (const struct edit *edit = edits; edit < edits + COUNT(edits); edit++) {
        if ((edit->single && check_is(check, edit->single)) || is_counted(check, edit)) {
            check->requirement = edit->requirement;
            test_edit(check, edit);
            return true;
        }
    }
    return false;
}
