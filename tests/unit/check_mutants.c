/* Breaks each capability of our entries in turn. The check must blame that very capability. */
#include <criterion/criterion.h>
#include <stdio.h>
#include <string.h>

#include "models/registry.h"
#include "src/check/testcase.h"
#include "src/terminfo/builtin.h"
#include "tests/unit/check_fixture.h"

struct tally {
    const struct check_fixture *fixture;
    struct report original; /* the report on the unchanged entry */
    unsigned caught, harmless, untested;
};

static void send_string(struct model *model, const struct entry *entry, const char *name,
                        const int *values)
{
    const char *string = entry_string(entry, name);
    struct buffer bytes = {0};

    if (string)
        expand_string(string, values, &bytes);
    model_receive(model, bytes.bytes, bytes.length);
    buffer_free(&bytes);
}

/* Uses a string as a program would, from column 0 of the last row, with no help from the check. */
static void use_string(const struct check_fixture *fixture, const struct entry *entry,
                       const char *name, struct frame *frame)
{
    struct model *model = model_clone(fixture->terminal);
    bool initialises = !strncmp(name, "is", 2) || !strncmp(name, "rs", 2);
    char opposite[CAPABILITY_NAME_SIZE];

    send_string(model, entry, initialises ? name : "is2", NULL);
    send_string(model, entry, "smcup", NULL);
    send_string(model, entry, "clear", NULL);
    for (int row = 1; row < model->rows; row++)
        model_receive(model, row % 2 ? "ODD\r\n" : "TWO\r\n", 5);
    snprintf(opposite, sizeof opposite, "sm%s", strcmp(name, "sgr0") ? name + 2 : "so");
    if (!strncmp(name, "rm", 2) || !strcmp(name, "sgr0"))
        send_string(model, entry, opposite, NULL);
    if (!initialises)
        send_string(model, entry, name,
                    strstr(entry_string(entry, name), "%p") ? VALUES(3, 1) : NULL);
    model_receive(model, "Aq", 2);
    model_take_frame(model, frame);
    frame->unknown = 0;
    model_free(model);
}

static bool behaves_alike(const struct check_fixture *fixture, const struct entry *mutant,
                          const char *name)
{
    struct frame before = {0}, after = {0};

    use_string(fixture, &fixture->entry, name, &before);
    use_string(fixture, mutant, name, &after);
    bool alike = frame_equal(&before, &after);
    frame_free(&before);
    frame_free(&after);
    return alike;
}

static bool is_true_of(const struct check_fixture *fixture, const char *flag)
{
    const char *model = fixture->terminal->type->name;

    return (!strcmp(flag, "mir") && !strcmp(model, "ansi")) ||
           (!strcmp(flag, "bw") && !strcmp(model, "dids400")) ||
           ((!strcmp(flag, "da") || !strcmp(flag, "db")) && !strcmp(model, "tek4027")) ||
           (!strcmp(flag, "xhp") && entry_number(&fixture->entry, "xmc") > 0);
}

/* Any highlight will do as standout, fewer colours do no harm, and a new flag may be true. */
static bool is_harmless(const struct check_fixture *fixture, const struct entry *entry,
                        const struct capability *mutant)
{
    if (mutant && !strcmp(mutant->name, "colors"))
        return mutant->number < entry_number(&fixture->entry, "colors");
    if (!mutant || mutant->kind != CAPABILITY_STRING)
        return mutant && is_true_of(fixture, mutant->name);
    return mutant->name[0] != 'k' &&
           (!strcmp(mutant->name, "smso") || behaves_alike(fixture, entry, mutant->name));
}

/*
 * Checks the entry with `name` replaced by `mutant`. If `mutant` is NULL the capability is removed,
 * and a suggestion to add it also counts as catching the change.
 */
static void try_mutant(struct tally *tally, const char *name, const struct capability *mutant)
{
    const struct check_fixture *fixture = tally->fixture;
    const struct finding *original = check_find(&tally->original, name);
    struct check_settings settings = fixture->settings;
    struct entry entry;
    struct report report;
    struct error error;
    struct buffer spelt = {0};

    if (original && original->verdict == VERDICT_UNTESTED) {
        tally->untested++;
        return;
    }
    entry_copy(&entry, &fixture->entry);
    entry_remove(&entry, name);
    if (mutant) {
        entry_set(&entry, mutant);
        entry_spell(&spelt, mutant);
    }
    settings.only = name;
    cr_assert(check_run(&entry, settings, &report, &error), "%s", error.text);
    const struct finding *finding = check_find(&report, name);
    enum verdict verdict = finding ? finding->verdict : VERDICT_PASS;
    /*
     * A boolean may have nothing to act on, such as mir with no insert mode. On the ansi model, a
     * well-formed code may be right for some other ANSI terminal.
     */
    bool may_be_untested =
        (mutant && mutant->kind == CAPABILITY_FLAG) || fixture->terminal->type == &ansi_type;
    if (verdict == VERDICT_FAIL || verdict == VERDICT_ABSENT)
        tally->caught++;
    else if (verdict == VERDICT_UNTESTED && may_be_untested)
        tally->untested++;
    else if (is_harmless(fixture, &entry, mutant))
        tally->harmless++;
    else
        cr_expect_fail("%s survives the change of %s to '%s'", entry.name, name,
                       buffer_string(&spelt));
    buffer_free(&spelt);
    check_free(&report);
    entry_free(&entry);
}

static void try_string(struct tally *tally, const struct capability *original, struct buffer *text)
{
    struct capability mutant = *original;

    mutant.string = (char *)text->bytes;
    if (text->length && strcmp(mutant.string, original->string) != 0)
        try_mutant(tally, mutant.name, &mutant);
    buffer_free(text);
}

static void swap_parameters(struct tally *tally, const struct capability *original)
{
    struct buffer text = {0};

    if (!strstr(original->string, "%p2"))
        return;
    buffer_printf(&text, "%s", original->string);
    for (char *at = (char *)text.bytes; (at = strstr(at, "%p")); at += 2)
        at[2] = (char)(at[2] == '1' ? '2' : at[2] == '2' ? '1' : at[2]);
    try_string(tally, original, &text);
}

static void offset_parameter(struct tally *tally, const struct capability *original,
                             const char *push)
{
    struct buffer text = {0};
    const char *rest = original->string;

    for (const char *at; (at = strstr(rest, push)); rest = at + strlen(push))
        buffer_printf(&text, "%.*s%s%%{1}%%+", (int)(at - rest), rest, push);
    buffer_printf(&text, "%s", rest);
    try_string(tally, original, &text);
}

/* Adds 1 to the last byte of the string that comes before any delay. */
static void offset_code(struct tally *tally, const struct capability *original)
{
    struct buffer text = {0};
    const char *delay = strstr(original->string, "$<");

    buffer_printf(&text, "%s", original->string);
    text.bytes[(delay ? (size_t)(delay - original->string) : text.length) - 1]++;
    try_string(tally, original, &text);
}

static void borrow_from_neighbour(struct tally *tally, size_t index)
{
    const struct entry *entry = &tally->fixture->entry;
    const struct capability *original = &entry->capabilities[index];
    struct buffer text = {0};

    for (size_t step = 1; step < entry->count && !text.length; step++) {
        const struct capability *other = &entry->capabilities[(index + step) % entry->count];

        if (other->string && strcmp(other->string, original->string) != 0)
            buffer_printf(&text, "%s", other->string);
    }
    try_string(tally, original, &text);
}

static void mutate(struct tally *tally, size_t index)
{
    struct capability capability = tally->fixture->entry.capabilities[index];

    /* On ansi, any key of the keypad may stand for a function key, as on a VT100. */
    if (tally->fixture->terminal->type == &ansi_type && capability.name[0] == 'k' &&
        strncmp(capability.name, "kcu", 3) != 0)
        return;
    if (capability.kind == CAPABILITY_FLAG) {
        /* ncurses never reads termcap's relics, and on ansi an absent flag is not suggested. */
        if (strncmp(capability.name, "OT", 2) != 0 &&
            (tally->fixture->terminal->type != &ansi_type ||
             !word_list_has("bce ccc mir msgr", capability.name, strlen(capability.name))))
            try_mutant(tally, capability.name, NULL);
    } else if (capability.kind == CAPABILITY_NUMBER) {
        capability.number--;
        try_mutant(tally, capability.name, &capability);
        capability.number += 2;
        try_mutant(tally, capability.name, &capability);
    } else {
        swap_parameters(tally, &capability);
        offset_parameter(tally, &capability, "%p1");
        offset_parameter(tally, &capability, "%p2");
        if (*capability.string && !strstr(capability.string, "%p"))
            offset_code(tally, &capability);
        borrow_from_neighbour(tally, index);
    }
}

static void claim_falsehoods(struct tally *tally)
{
    static const char *const names[] = {"am",  "bw",   "da", "db", "hc",   "hs",  "hz", "in",
                                        "mir", "msgr", "os", "ul", "xenl", "xhp", "xt"};

    for (size_t i = 0; i < COUNT(names); i++) {
        struct capability claim = {.kind = CAPABILITY_FLAG};

        snprintf(claim.name, sizeof claim.name, "%s", names[i]);
        if (!entry_find(&tally->fixture->entry, names[i]))
            try_mutant(tally, names[i], &claim);
    }
}

static void mutate_entry(struct tally *tally, const char *model, const char *name)
{
    struct check_fixture fixture;
    struct error error;

    check_fixture_open(&fixture, model, name, NULL);
    struct check_settings quick = fixture.settings;
    quick.quick = true;
    cr_assert(check_run(&fixture.entry, quick, &tally->original, &error));
    tally->fixture = &fixture;
    for (size_t i = 0; i < fixture.entry.count; i++)
        mutate(tally, i);
    claim_falsehoods(tally);
    tally->fixture = NULL;
    check_free(&tally->original);
    check_fixture_close(&fixture);
}

static void conclude(const struct tally *tally)
{
    cr_log_info("%u mutants caught, %u harmless, %u of what is untested", tally->caught,
                tally->harmless, tally->untested);
    cr_assert(tally->caught > 10 * tally->harmless);
}

Test(check_mutants, of_our_entries)
{
    struct tally tally = {0};

    for (const struct builtin_entry *entry = builtin_entries; entry->name; entry++)
        mutate_entry(&tally, check_fixture_model_for(entry->name), entry->name);
    conclude(&tally);
}

/* These entries have the scrolling regions, colours and sgr that the built-in ones lack. */
Test(check_mutants, of_entries_for_ansi)
{
    struct tally tally = {0};

    mutate_entry(&tally, "ansi", "vt102");
    mutate_entry(&tally, "ansi", "xterm-256color");
    conclude(&tally);
}
