/* Strings that change how later output behaves: insert mode, margins, regions, the saved cursor. */
#include "src/check/testcase.h"

static void insert_sample(struct check *check)
{
    for (const char *next = SAMPLE; *next; next++) {
        sketch_shift(&check->expected, 1);
        trial_write(check, (const char[]){*next, '\0'});
        trial_send(check, "ip");
    }
}

static bool is_empty(struct check *check)
{
    if (*check->capability->string)
        return false;
    check_untested(check, "it is empty");
    return true;
}

static void test_smir(struct check *check)
{
    const struct stage *stage = &check->stage;
    const struct place places[] = {
        {MIDDLE_ROW, MIDDLE_COL}, {0, 0}, {stage->rows - 1, 0}, {stage->rows - 1, stage->cols - 3}};

    for (size_t i = 0; i < (check->settings.quick ? 1 : 3 * COUNT(places)) && !is_empty(check);
         i++) {
        struct place at = places[i % COUNT(places)];

        if (!trial_begin(check, (enum screen)(i / COUNT(places)), at.row, at.col))
            continue;
        trial_send(check, "smir");
        insert_sample(check);
        trial_verify(check);
    }
}

static void test_rmir(struct check *check)
{
    if (is_empty(check) || !trial_can_undo(check, "smir") ||
        !trial_begin(check, SCREEN_FULL, MIDDLE_ROW, MIDDLE_COL))
        return;
    trial_send(check, "smir");
    insert_sample(check);
    trial_send(check, "rmir");
    trial_judge(check);
}

static void test_delete_mode(struct check *check)
{
    if (check_needs(check, "dch1"))
        check_pass(check);
}

static void cross_margin(struct check *check, const char *first, const char *second, bool wraps)
{
    if (!trial_begin(check, SCREEN_FULL, MIDDLE_ROW, check->stage.cols - 1))
        return;
    trial_send(check, first);
    trial_send(check, second);
    trial_write(check, "<");
    if (wraps)
        sketch_move(&check->expected, MIDDLE_ROW + 1, 0);
    trial_write(check, ">");
    trial_judge(check);
}

static void test_rmam(struct check *check)
{
    if (trial_harmless(check))
        cross_margin(check, "", "rmam", false);
}

static void test_smam(struct check *check)
{
    bool stops = check_works(check, "rmam");

    if (!trial_harmless(check))
        return;
    if (stops || !check->stage.wraps)
        cross_margin(check, stops ? "rmam" : "", "smam", true);
    else
        trial_give_up(check, "there is no working string that it would undo");
}

/* Neither can be seen to work without the other, so they fail together. */
static void test_saved_cursor(struct check *check)
{
    const struct stage *stage = &check->stage;
    const struct place places[] = {
        {MIDDLE_ROW, MIDDLE_COL}, {0, 0}, {stage->rows - 1, stage->cols - 1}};

    if (!check_has(check, "sc") || !check_has(check, "rc")) {
        check_untested(check, "it needs both sc and rc");
        return;
    }
    for (size_t i = 0; i < (check->settings.quick ? 1 : COUNT(places)); i++) {
        if (!trial_begin(check, SCREEN_FULL, places[i].row, places[i].col))
            continue;
        trial_send(check, "sc");
        stage_move(check, MIDDLE_ROW + 1, 9);
        trial_write(check, SAMPLE);
        trial_send(check, "rc");
        sketch_move(&check->expected, places[i].row, places[i].col);
        trial_judge(check);
    }
}

static void try_region(struct check *check, int top, int bottom, const char *scroll, int up)
{
    if (!trial_begin(check, SCREEN_FULL, MIDDLE_ROW, MIDDLE_COL))
        return;
    trial_send_with(check, "csr", VALUES(top, bottom));
    stage_move(check, up > 0 ? bottom : top, 0);
    trial_send(check, scroll);
    sketch_scroll(&check->expected, top, bottom + 1, up);
    if (!trial_judge(check))
        return;
    /* The whole screen must scroll again afterwards. */
    trial_send_with(check, "csr", VALUES(0, check->stage.rows - 1));
    stage_move(check, up > 0 ? check->stage.rows - 1 : 0, 0);
    trial_send(check, scroll);
    sketch_scroll(&check->expected, 0, check->stage.rows, up);
    trial_judge(check);
}

static void test_csr(struct check *check)
{
    int last = check->stage.rows - 1;
    const int regions[][2] = {{1, 3}, {0, 1}, {last - 1, last}, {0, last - 1}, {1, last}};
    bool up = check_works(check, "ind"), down = check_works(check, "ri");

    if (!check->stage.addressed || (!up && !down)) {
        check_untested(check, "it needs cup, and ind or ri");
        return;
    }
    for (size_t i = 0; i < (check->settings.quick ? 1 : COUNT(regions)); i++) {
        if (up)
            try_region(check, regions[i][0], regions[i][1], "ind", 1);
        if (down)
            try_region(check, regions[i][0], regions[i][1], "ri", -1);
    }
}

static void test_padding(struct check *check)
{
    trial_harmless(check);
}

static const struct test tests[] = {
    {"smir", "make text push the rest of the row right", test_smir},
    {"rmir", "end insert mode", test_rmir},
    {"smdc", NULL, test_delete_mode},
    {"rmdc", NULL, test_delete_mode},
    {"smam", "make text wrap at the right edge", test_smam},
    {"rmam", "make text stop at the right edge", test_rmam},
    {"sc", "save the cursor for rc", test_saved_cursor},
    {"rc", "put the cursor where sc saved it", test_saved_cursor},
    {"csr", "make just those rows scroll", test_csr},
    {"pad", NULL, test_padding},
    {"ip", NULL, test_padding},
};

bool modes_test(struct check *check)
{
    return check_dispatch(check, tests, COUNT(tests));
}
