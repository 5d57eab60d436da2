/* Tests of key decoding, of the keymap, and of what stands for a character that a terminal lacks.
 */
#include <criterion/criterion.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <term.h>
#include <unistd.h>

#include "models/registry.h"
#include "src/keys/keymap.h"
#include "src/keys/known_keys.h"
#include "src/keys/lookalike.h"
#include "tests/support/skip.h"

static void name_inputs(struct key_decoder *decoder, bool timed_out, char *names, size_t size)
{
    static const char *const kinds[] = {[DECODED_UNKNOWN_KEY] = "unknown",
                                        [DECODED_CLICK] = "click",
                                        [DECODED_REPLY] = "reply",
                                        [DECODED_PASTE_START] = "(",
                                        [DECODED_PASTE_END] = ")"};

    for (struct decoded input; key_decoder_next(decoder, timed_out, &input);) {
        char name[KEYSTROKE_NAME_SIZE];

        keystroke_format(input.stroke, name);
        string_append(names, size, "%s%s", *names ? " " : "",
                      kinds[input.kind] ? kinds[input.kind] : name);
        if (input.kind == DECODED_CLICK)
            string_append(names, size, "@%d,%d", input.row, input.col);
    }
}

/* Returns the names of the inputs in `text`, which arrives in pieces of `step` bytes. */
static const char *decode_with(const struct known_key *known, const char *text, size_t step,
                               bool timed_out)
{
    static char names[256];
    struct key_decoder decoder = {known};

    names[0] = '\0';
    for (size_t at = 0, length = strlen(text); at < length; at += step) {
        key_decoder_feed(&decoder, text + at, min_size(step, length - at));
        name_inputs(&decoder, false, names, sizeof names);
    }
    name_inputs(&decoder, timed_out, names, sizeof names);
    key_decoder_free(&decoder);
    return names;
}

static void expect_inputs(const char *text, bool timed_out, const char *names)
{
    cr_expect_str_eq(decode_with(NULL, text, strlen(text), timed_out), names);
    cr_expect_str_eq(decode_with(NULL, text, 1, timed_out), names);
}

/* The sequences are those of xterm's ctlseqs and of urxvt(7). */
Test(keyboard, sequences_become_keys)
{
    expect_inputs("\033[A\033OB\033[1;5C\033[1;2H", false, "Up Down Ctrl-Right Shift-Home");
    expect_inputs("\033OP\033[15~\033[24;2~\033[[A\033O2Q", false, "F1 F5 Shift-F12 F1 Shift-F2");
    expect_inputs("\033[Z\033[3~\033[6~\033OM\033Oq", false,
                  "Shift-Tab Delete PageDown KP-Enter KP-1");
    expect_inputs("\033x\035\177é\033é\033\001", false,
                  "Alt-x Ctrl-] Backspace é Alt-é Alt-Ctrl-A");
    expect_inputs("\033[13;5u\033[27;2;13~\033[1;9D", false, "Ctrl-Enter Shift-Enter Alt-Left");
    expect_inputs("\033[8$\033[7^\033[3@\033[a\033Od\033\033[A", false,
                  "Shift-End Ctrl-Home Ctrl-Shift-Delete Shift-Up Ctrl-Left Alt-Up");
    expect_inputs("\033[99~\033Oz\033[57399u\033[97:65;2ux", false,
                  "unknown unknown unknown unknown x");
}

Test(keyboard, escape_and_alt_wait_for_what_may_follow)
{
    expect_inputs("a\033", false, "a");
    expect_inputs("a\033", true, "a Escape");
    expect_inputs("\033\033", true, "Escape Escape");
    expect_inputs("\033[", true, "Alt-[");
    expect_inputs("\033O\r\033Pa\r\033]\033_\033X", true,
                  "Alt-O Enter Alt-P a Enter Alt-] Alt-_ Alt-X");
}

Test(keyboard, a_sequence_that_breaks_off_is_not_typed)
{
    expect_inputs("a\033[1", true, "a unknown");
    expect_inputs("\033[1;\035", false, "unknown Ctrl-]");
    expect_inputs("\033]11;rgb\035q", false, "unknown Ctrl-] q");
    expect_inputs("\033P1$r0\033[A", false, "unknown Up");
}

Test(keyboard, replies_are_swallowed_whole)
{
    static const char *const replies[] = {
        "\033[?64;1;2;6;9;15;16;17;18;21;22;28c",
        "\033[>41;379;0c",
        "\033[24;80R",
        "\033[1;1R",
        "\033[?2004;1$y",
        "\033[4;2$y",
        "\033[6;17;8t",
        "\033[0n",
        "\033[?1u",
        "\033[I",
        "\033[O",
        "\033P>|XTerm(379)\033\\",
        "\033P1$r0m\033\\",
        "\033_Gi=31;OK\033\\",
        "\033^private\033\\",
        "\033]11;rgb:0000/0000/0000\a",
        "\033]lé\033\\",
        "\033[<65;3;4M",
        "\033[<0;3;4m",
        "\033[M`!!",
    };
    struct buffer text = {0};

    for (size_t i = 0; i < COUNT(replies); i++) {
        buffer_printf(&text, "a%sb\033%s", replies[i], replies[i]);
        expect_inputs(buffer_string(&text), false, "a reply b Escape reply");
        buffer_truncate(&text, 0);
    }
    buffer_printf(&text, "\033]52;c;%0*d\033\\\033[?%0*dcx", 3 * DECODE_MAX_SEQUENCE, 0, 200, 0);
    expect_inputs(buffer_string(&text), false, "reply reply x");
    buffer_free(&text);
}

Test(keyboard, a_reply_that_has_begun_is_waited_for)
{
    struct key_decoder decoder = {0};
    struct decoded input;

    key_decoder_feed(&decoder, "\033_", 2);
    cr_expect(!key_decoder_next(&decoder, false, &input));
    cr_expect_eq(key_decoder_wait(&decoder), DECODE_AMBIGUOUS);
    key_decoder_feed(&decoder, "Gi=1;OK\033", 8);
    cr_expect(!key_decoder_next(&decoder, false, &input));
    cr_expect_eq(key_decoder_wait(&decoder), DECODE_UNFINISHED);
    key_decoder_feed(&decoder, "\\", 1);
    cr_assert(key_decoder_next(&decoder, false, &input));
    cr_expect_str_eq(input.reply, "\033_Gi=1;OK");
    key_decoder_free(&decoder);
}

Test(keyboard, a_paste_holds_no_keys)
{
    expect_inputs("\033[200~é\033[A\033[201~\033[A", false, "( é Escape [ A ) Up");
    expect_inputs("\033[200~a", true, "( a )");
}

Test(keyboard, a_click_gives_its_cell)
{
    expect_inputs("\033[<0;12;5M\033[M ,%", false, "click@4,11 click@4,11");
}

/* Checks that the key `name` of the loaded entry is one input, and returns the name of that. */
static const char *decode_capability(const struct known_key *known, const char *name)
{
    const char *sequence = tigetstr(name);

    if (!sequence || (intptr_t)sequence == -1)
        return NULL;
    const char *names = decode_with(known, sequence, 1, true);
    cr_expect(*names && !strchr(names, ' ') && strlen(names) > 1, "%s gives '%s'", name, names);
    return names;
}

Test(keyboard, every_key_of_the_common_entries_is_one_input)
{
    static const char *const entries[] = {"xterm", "putty",  "rxvt-unicode", "linux", "tmux",
                                          "kitty", "nsterm", "vt220",        "vt52",  "wy60"};
    static const char *const meanings[][2] = {
        {"kend", "End"},         {"kEND", "Shift-End"}, {"kLFT3", "Alt-Left"},
        {"kf1", "F1"},           {"kf12", "F12"},       {"kcbt", "Shift-Tab"},
        {"kRIT5", "Ctrl-Right"}, {"kpp", "PageUp"},     {"kDC", "Shift-Delete"}};
    static const char *const shifted[] = {"UP",  "DN",  "LFT", "RIT", "HOM", "END",
                                          "PRV", "NXT", "IC",  "DC",  "FND"};
    char name[16];
    int found;

    for (size_t entry = 0; entry < COUNT(entries); entry++) {
        if (setupterm(entries[entry], STDOUT_FILENO, &found) != 0)
            skip_uninstalled("the terminfo entry %s", entries[entry]);
        struct known_key *known = known_keys_read();

        for (size_t i = 0; strnames[i]; i++)
            if (strnames[i][0] == 'k' && strcmp(strnames[i], "kmous") != 0)
                decode_capability(known, strnames[i]);
        for (size_t i = 0; i < 8 * COUNT(shifted); i++) {
            snprintf(name, sizeof name, "k%s%.0zu", shifted[i / 8], i % 8);
            decode_capability(known, name);
        }
        for (size_t i = 0; i < COUNT(meanings); i++) {
            const char *meaning = decode_capability(known, meanings[i][0]);

            cr_expect(!meaning || strcmp(meaning, meanings[i][1]) == 0, "%s of %s is %s",
                      meanings[i][0], entries[entry], meaning);
        }
        free(known);
        del_curterm(cur_term);
    }
}

static struct keystroke parse(const char *name)
{
    struct keystroke stroke;
    struct error error;

    cr_assert(keystroke_parse(name, &stroke, &error), "%s", error.text);
    return stroke;
}

/* The codes are those of XLookupString. */
Test(keyboard, ctrl_with_a_digit_is_the_code_that_it_sends)
{
    static const char *const names[] = {"^2", "^3", "^4", "^5", "^6", "^7", "^8", "^/", "^?", "^}"};
    static const uint8_t codes[] = {0x00, 0x1b, 0x1c, 0x1d, 0x1e, 0x1f, 0x7f, 0x1f, 0x7f, 0x1d};

    for (size_t i = 0; i < COUNT(names); i++)
        cr_expect(keystroke_equal(parse(names[i]), (struct keystroke){codes[i]}), "%s", names[i]);
}

Test(keyboard, a_binding_replaces_the_default)
{
    struct action actions[KEYMAP_MAX_ACTIONS];
    struct keymap keymap;
    struct error error;

    keymap_init(&keymap, &tdv2115_type);
    cr_assert(keymap_bind(&keymap, "up = er-page", &error) &&
              keymap_bind(&keymap, "^a=\"x\\r\"", &error));
    cr_assert_eq(keymap_translate(&keymap, keystroke_make(STROKE_UP, 0), 0, actions), 1);
    cr_expect_str_eq(tdv2115_type.keys[actions[0].a].name, "ER-PAGE");
    cr_assert_eq(keymap_translate(&keymap, keystroke_make(ASCII_SOH, 0), 0, actions), 2);
    cr_expect(actions[0].a == 'x' && actions[1].a == '\r');
    cr_expect(!keymap_bind(&keymap, "Hyper-x=UP", &error) && strstr(error.text, "PageDown"));
    keymap_free(&keymap);
}

static void count_break(void *context, enum line_event event)
{
    *(int *)context += event == LINE_BREAK || event == LINE_DTR_OFF;
}

/* Types two words, goes back into them, and presses `name` twice. No harm may come of that. */
static void expect_harmless(const struct model_type *type, const char *settings, const char *name)
{
    static const char *const before[] = {"A", "B", "Space", "C", "D", "Left", "Left", "Left"};
    struct action actions[KEYMAP_MAX_ACTIONS];
    struct model *model = model_new(type);
    struct buffer row = {0};
    struct frame frame = {0};
    struct keymap keymap;
    int breaks = 0;

    keymap_init(&keymap, type);
    model_preset(model, settings);
    model->sink = (struct model_sink){&breaks, .line_event = count_break};
    bool block_mode = model_describe_host(model).block_mode;
    if (!block_mode)
        model_receive(model, "AB CD\b\b\b", 8);
    for (size_t i = block_mode ? 0 : COUNT(before); i < COUNT(before) + 2; i++) {
        struct keystroke stroke = parse(i < COUNT(before) ? before[i] : name);
        size_t count = keymap_translate(&keymap, stroke, ASCII_BS, actions);

        for (size_t k = 0; k < count && keymap_has(&keymap, stroke, block_mode); k++)
            model_act(model, actions[k]);
    }
    model_take_frame(model, &frame);
    for (int i = 0; i < frame.rows; i++)
        frame_row_text(&frame, i, &row);
    cr_expect(breaks == 0 && (strstr(buffer_string(&row), "AB CD") || strstr(name, "Page")),
              "%s on the %s leaves '%s' and %d breaks", name, type->name, buffer_string(&row),
              breaks);
    buffer_free(&row);
    frame_free(&frame);
    keymap_free(&keymap);
    model_free(model);
}

/* These are the keys of readline, of macOS and of editors for moving about and mending words. */
Test(keyboard, no_key_of_habit_breaks_resets_or_erases)
{
    static const char *const habits[] = {
        "Alt-b",     "Alt-f",      "Alt-d",         "Alt-c",    "Alt-l",
        "Alt-u",     "Alt-t",      "Alt-r",         "Alt-e",    "Alt-p",
        "Alt-n",     "Alt-.",      "Alt-Backspace", "Alt-Left", "Alt-Right",
        "Ctrl-Left", "Ctrl-Right", "Home",          "End",      "Ctrl-End",
        "Ctrl-Home", "PageUp",     "PageDown",      "Alt-F4",   "Shift-Insert"};

    for (size_t key = 0; key < COUNT(habits); key++) {
        for (size_t i = 0; registry_at(i); i++)
            expect_harmless(registry_at(i), NULL, habits[key]);
        expect_harmless(&cromemco3101_type, "mode=block", habits[key]);
    }
}

static const char *lookalike(const char *charset, uint32_t codepoint)
{
    static char text[LOOKALIKE_SIZE];
    struct model *model = model_new(&tdv2115_type);
    struct frame frame = {0};

    model_preset(model, charset);
    model_take_frame(model, &frame);
    bool found = lookalike_find(&frame, codepoint, text);
    frame_free(&frame);
    model_free(model);
    return found ? text : "none";
}

Test(keyboard, a_lookalike_keeps_the_meaning)
{
    cr_expect_str_eq(lookalike(NULL, U'“'), "\"");
    cr_expect_str_eq(lookalike(NULL, U'−'), "-");
    cr_expect_str_eq(lookalike(NULL, U'≤'), "<=");
    cr_expect_str_eq(lookalike(NULL, U'é'), "e");
    cr_expect_str_eq(lookalike(NULL, U'Ａ'), "A");
    cr_expect_str_eq(lookalike(NULL, 0xfeff), "");
    cr_expect_str_eq(lookalike(NULL, U'€'), "none");
    cr_expect_str_eq(lookalike("charset=norwegian", U'å'), "å");
    cr_expect_str_eq(lookalike("charset=norwegian", U'ö'), "ø");
}
