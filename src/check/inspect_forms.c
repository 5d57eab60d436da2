/*
 * Inspects capabilities whose effect no screen shows: the extended ones of user_caps(5), tmux and
 * Vim, and a few standard ones. It knows their types and parameters, and the codes by which ANSI
 * terminals implement them.
 */
#include "src/check/inspect.h"

#include <string.h>

/* `parameters` has a letter for each parameter: n for a number, s for a string. */
static const struct signature {
    const char *names;
    enum capability_kind kind;
    const char *parameters;
} signatures[] = {
    {"AN AX C8 G0 NQ Su TF Tc XF XT fullkbd", CAPABILITY_FLAG, ""},
    {"CO OL U8", CAPABILITY_NUMBER, ""},
    {"BD BE CE CS Clmg Cr Dsbp Dseks Dsfcs Dsmg E0 E3 Enbp Eneks Enfcs Enmg PE PS RV Rmol Se Smol "
     "TS XR Z0 Z1 csl fd fe grbom gsbom rmxx smxx mgc ritm sitm rmm smm mc0 mc4 mc5",
     CAPABILITY_STRING, ""},
    {"Csr Setulc Setulc1 Smulx Ss Sync XM setal smglp smgrp", CAPABILITY_STRING, "n"},
    {"Cmg WS smglr", CAPABILITY_STRING, "nn"},
    {"setrgbb setrgbf", CAPABILITY_STRING, "nnn"},
    {"Cs", CAPABILITY_STRING, "s"},
    {"Ms", CAPABILITY_STRING, "ss"},
};

/*
 * The codes that a capability may hold when it is expanded with `values`. Any one of `codes` will
 * do. A parameter that is a string stands for its number in decimal.
 */
static const struct form {
    const char *names, *purpose;
    int values[EXPAND_PARAMETERS];
    const char *codes;
} forms[] = {
    {"BE Enbp", "turn bracketed paste on", {0}, "\033[?2004h"},
    {"BD Dsbp", "turn bracketed paste off", {0}, "\033[?2004l"},
    {"PS", "be what starts a paste", {0}, "\033[200~"},
    {"PE", "be what ends a paste", {0}, "\033[201~"},
    {"fe Enfcs", "turn focus reports on", {0}, "\033[?1004h"},
    {"fd Dsfcs", "turn focus reports off", {0}, "\033[?1004l"},
    {"kxIN", "be the report of gaining focus", {0}, "\033[I"},
    {"kxOUT", "be the report of losing focus", {0}, "\033[O"},
    {"Ss", "set the cursor's style", {3}, "\033[3 q"},
    {"Se", "reset the cursor's style", {0}, "\033[0 q\033[1 q\033[2 q"},
    {"Cs", "set the cursor's colour", {7}, "\033]12;7\a"},
    {"Cr", "reset the cursor's colour", {0}, "\033]112\a\033]112;\a"},
    {"Ms", "set the selection", {7, 8}, "\033]52;7;8\a\033]52;c;8\a\033]52;;8\a"},
    {"Sync", "begin an update when given 1", {1}, "\033[?2026h\033P=1s\033\\"},
    {"Sync", "end an update when given 2", {2}, "\033[?2026l\033P=2s\033\\"},
    {"E3", "clear the scrollback", {0}, "\033[3J"},
    {"RV", "ask for secondary attributes", {0}, "\033[>c"},
    {"XR", "ask for the version", {0}, "\033[>q"},
    {"Smulx", "set the style of underline", {3}, "\033[4:3m"},
    {"Setulc", "set the underline's colour", {0x010203}, "\033[58:2::1:2:3m\033[58;2;1;2;3m"},
    {"Setulc1", "set the underline's colour", {9}, "\033[58:5:9m\033[58;5;9m"},
    {"setrgbf", "set the foreground", {1, 2, 3}, "\033[38:2::1:2:3m\033[38;2;1;2;3m"},
    {"setrgbb", "set the background", {1, 2, 3}, "\033[48:2::1:2:3m\033[48;2;1;2;3m"},
    {"smxx", "strike text out", {0}, "\033[9m"},
    {"rmxx", "stop striking out", {0}, "\033[29m\033[m"},
    {"Smol", "overline text", {0}, "\033[53m"},
    {"Rmol", "stop overlining", {0}, "\033[55m\033[m"},
    {"sitm", "begin italics", {0}, "\033[3m"},
    {"ritm", "end italics", {0}, "\033[23m\033[m"},
    {"smm", "turn meta mode on", {0}, "\033[?1034h\033[?1036l"},
    {"rmm", "turn meta mode off", {0}, "\033[?1034l\033[?1036h"},
    {"smglr Cmg", "set the side margins", {2, 9}, "\033[3;10s"},
    /* user_caps(5) gives the row first, and ncurses' entries the column, with a spare semicolon. */
    {"xm", "be the report of a click", {4, 9, 2, 1}, "\033[<2;5;10M\033[<2;10;5M\033[<2;5;10;M"},
};

enum likeness { UNRELATED, SAME_FUNCTION, SAME_CODE };

void inspect_pass(struct check *check)
{
    if (!check->settings.remote)
        check_pass(check);
}

static void inspect_signature(struct check *check, const struct signature *signature)
{
    static const char *const kinds[] = {"boolean", "number", "string"};
    const struct capability *capability = check->capability;
    size_t count = strlen(signature->parameters);
    struct expand_survey survey = {0};
    unsigned strings = 0;

    if (capability->kind != signature->kind) {
        testcase_fail(check, NULL, "should be a %s, not a %s", kinds[signature->kind],
                      kinds[capability->kind]);
        return;
    }
    if (!capability->string || !*capability->string)
        return;
    if (strstr(capability->string, "%p"))
        expand_survey(capability->string, &survey);
    for (size_t i = 0; i < count; i++)
        strings |= (unsigned)(signature->parameters[i] == 's') << i;
    /* Only the last parameter must be used, since Ms may leave out the name of the selection. */
    if (survey.highest != count)
        testcase_fail(check, NULL, "is given %zu parameter%s, but is written for %zu", count,
                      count == 1 ? "" : "s", survey.highest);
    else if ((survey.strings & ~strings) || (survey.numbers & strings))
        testcase_fail(check, NULL, "is given %s",
                      strings ? "strings, but uses a number" : "numbers, but uses a string");
}

static bool has_colon(const struct ecma48_code *code)
{
    return memchr(code->bytes, ':', code->length);
}

static enum likeness compare(const struct ecma48_code *code, const struct ecma48_code *usual)
{
    if (!ecma48_is(code, usual->function))
        return UNRELATED;
    if (code->kind == ECMA48_STRING)
        return code->body_length == usual->body_length &&
                       !memcmp(code->body, usual->body, code->body_length)
                   ? SAME_CODE
                   : SAME_FUNCTION;
    /* One sequence can set several modes. */
    if (ecma48_is(code, "[?h") || ecma48_is(code, "[?l"))
        return ecma48_has_value(code, usual->values[0]) ? SAME_CODE : UNRELATED;
    return code->count == usual->count && has_colon(code) == has_colon(usual) &&
                   !memcmp(code->values, usual->values, code->count * sizeof *code->values)
               ? SAME_CODE
               : SAME_FUNCTION;
}

/* Returns the closest likeness between any code of `bytes` and any code of `form`. */
static enum likeness compare_with_form(const char *bytes, const struct form *form)
{
    enum likeness best = UNRELATED;
    struct ecma48_code code, usual;

    for (struct ecma48_reader reader = ecma48_read(bytes); ecma48_next(&reader, &code);)
        for (struct ecma48_reader all = ecma48_read(form->codes); ecma48_next(&all, &usual);)
            if (compare(&code, &usual) > best)
                best = compare(&code, &usual);
    return best;
}

/* Returns a form, other than `own`, whose code or control string `bytes` hold; or NULL. */
static const struct form *find_other_form(const char *bytes, const struct form *own)
{
    for (const struct form *form = forms; form < forms + COUNT(forms); form++) {
        enum likeness enough =
            form->codes[1] == '[' && !strchr(form->codes, ' ') ? SAME_CODE : SAME_FUNCTION;

        if (form != own && compare_with_form(bytes, form) >= enough)
            return form;
    }
    return NULL;
}

/* A terminal may have a code of its own for the purpose, so only a misused common code fails. */
static void inspect_codes(struct check *check, const struct form *form, const char *bytes)
{
    enum likeness likeness = compare_with_form(bytes, form);
    struct ecma48_reader reader = ecma48_read(form->codes);
    struct buffer given = {0}, wanted = {0};
    struct ecma48_code usual;

    ecma48_next(&reader, &usual);
    entry_spell_bytes(&given, bytes, strlen(bytes));
    entry_spell_bytes(&wanted, usual.bytes, usual.length);
    if (likeness == SAME_CODE)
        inspect_pass(check);
    else if (likeness == SAME_FUNCTION || find_other_form(bytes, form))
        testcase_fail(check, NULL, "should %s, as %s does, but gives %s", form->purpose,
                      buffer_string(&wanted), buffer_string(&given));
    else
        check_excuse(check, "it is not the usual code to %s", form->purpose);
    buffer_free(&given);
    buffer_free(&wanted);
}

void inspect_form(struct check *check)
{
    struct ecma48_code style;

    if (!check->capability)
        return;
    for (size_t i = 0; i < COUNT(signatures); i++)
        if (check_is_among(check, signatures[i].names))
            inspect_signature(check, &signatures[i]);
    const char *string = check->capability->string;
    if (!string || !check_is_ansi(check))
        return;
    for (const struct form *form = forms; form < forms + COUNT(forms); form++) {
        struct buffer bytes = {0};

        if (check_is_among(check, form->names) &&
            !(strstr(string, "%p") ? expand_sample(string, form->values, &bytes)
                                   : expand_string(string, NULL, &bytes)))
            inspect_codes(check, form, buffer_string(&bytes));
        buffer_free(&bytes);
    }
    if (check_is(check, "Se") && ecma48_find(string, "[ q", &style) && style.values[0])
        check_warn(check, "sets a fixed style; on most terminals 0 restores the user's own");
}
