/* Tests the key capabilities against what the model's keys send after smkx. */
#include "src/check/tests.h"

#include <stdio.h>
#include <string.h>

#include "src/base/fail.h"
#include "src/base/quote.h"
#include "src/check/inspect.h"
#include "src/check/remote.h"

enum { FUNCTION_KEYS = 64, NO_KEY = -1 };

/* For each key capability, the names that its key may have on a model's keyboard. */
static const struct role {
    const char *name, *legends;
} roles[] = {
    {"kcuu1", "UP"},
    {"kcud1", "DOWN"},
    {"kcub1", "LEFT"},
    {"kcuf1", "RIGHT"},
    {"khome", "HOME"},
    {"kend", "END"},
    {"kpp", "PAGE-UP PREVIOUS-PAGE ROLL-DOWN"},
    {"knp", "PAGE-DOWN NEXT-PAGE ROLL-UP"},
    {"kich1", "INSERT INSERT-MODE CHAR-INS"},
    {"kdch1", "DELETE DELETE-CHAR CHAR-DEL"},
    {"kil1", "INSERT-LINE LINE-INS"},
    {"kdl1", "DELETE-LINE LINE-DEL"},
    {"kel", "EOL CLR-EOL ER-LINE"},
    {"ked", "EOS CLR-EOP"},
    {"kclr", "CLEAR ERASE ER-PAGE"},
    {"kcbt", "BACKTAB RTAB"},

    {"kent", "KP-ENTER"},
    {"kbs", "BACKSPACE"},
};

/* Key capabilities that are tested but not suggested, being little used or not standard. */
static const struct role other_roles[] = {
    {"kind", "SHIFT-DOWN ROLL-UP"},
    {"kri", "SHIFT-UP ROLL-DOWN"},
    {"kLFT", "SHIFT-LEFT"},
    {"kRIT", "SHIFT-RIGHT"},
    {"kprt", "PRINT"},
    {"kUP", "SHIFT-UP"},
    {"kDN", "SHIFT-DOWN"},
    {"kUP5", "CTRL-UP"},
    {"kDN5", "CTRL-DOWN"},
    {"kLFT5", "CTRL-LEFT"},
    {"kRIT5", "CTRL-RIGHT"},
};

bool keys_capability_at(size_t index, char name[CAPABILITY_NAME_SIZE])
{
    if (index < COUNT(roles))
        snprintf(name, CAPABILITY_NAME_SIZE, "%s", roles[index].name);
    else
        snprintf(name, CAPABILITY_NAME_SIZE, "kf%zu", index - COUNT(roles));
    return index < COUNT(roles) + FUNCTION_KEYS;
}

static const struct model_type *type_of(const struct check *check)
{
    return check->settings.terminal->type;
}

static bool is_function(const char *legend)
{
    return legend[0] == 'F' && legend[1] >= '0' && legend[1] <= '9';
}

static bool listed_for(const struct role *table, size_t count, const char *name, const char *legend)
{
    for (size_t i = 0; i < count; i++)
        if ((!name || !strcmp(table[i].name, name)) &&
            (!legend || word_list_has(table[i].legends, legend, strlen(legend))))
            return true;
    return false;
}

/*
 * Returns whether the capability `name` stands for the key `legend`. If `name` is NULL, returns
 * whether any capability does.
 */
static bool means(const char *name, const char *legend)
{
    if (is_function(legend))
        return !name || (!strncmp(name, "kf", 2) && !strcmp(name + 2, legend + 1));
    return listed_for(roles, COUNT(roles), name, legend) ||
           listed_for(other_roles, COUNT(other_roles), name, legend);
}

/* Returns whether it is known which key `name` stands for. If not, any key may send its string. */
static bool has_role(const char *name)
{
    return (name[1] == 'f' && name[2] >= '0' && name[2] <= '9') ||
           listed_for(roles, COUNT(roles), name, NULL) ||
           listed_for(other_roles, COUNT(other_roles), name, NULL);
}

/* Presses `key` on a new terminal that has been sent the strings named `first` and `second`. */
static void press(struct check *check, size_t key, const char *first, const char *second)
{
    struct remote *remote = check->settings.remote;

    testcase_reset(check, check->fixture.init.length);
    testcase_send(check, first);
    testcase_send(check, second);
    if (remote) {
        testcase_expect_actual(check);
        remote->ops->press(remote, key, &check->loopback->delivered);
        return;
    }
    buffer_truncate(&check->loopback->delivered, 0);
    loopback_act(check->loopback, (struct action){ACTION_KEY, (int32_t)key, 0});
    loopback_wait(check->loopback);
}

/* Returns what `key` sends after fixture.init and smkx. The first call learns all the keys. */
static const struct buffer *sent_by(struct check *check, size_t key)
{
    if (!check->keys.sent) {
        check->keys.count = type_of(check)->key_count;
        check->keys.sent = xcalloc(check->keys.count, sizeof *check->keys.sent);
        for (size_t i = 0; i < check->keys.count; i++) {
            press(check, i, "smkx", "");
            const struct buffer *delivered = &check->loopback->delivered;
            buffer_append(&check->keys.sent[i], buffer_string(delivered), delivered->length);
        }
    }
    return &check->keys.sent[key];
}

/* Returns whether `sent` equals `string`, in which 80 hex stands for NUL. */
static bool sends(const struct buffer *sent, const char *string)
{
    size_t i = 0;

    while (i < sent->length && (sent->bytes[i] ? sent->bytes[i] : 0x80) == (uint8_t)string[i])
        i++;
    return i > 0 && i == sent->length && !string[i];
}

/*
 * Returns the index of a key that the capability `name` stands for and that sends `string`, or
 * NO_KEY. Either argument may be NULL to match any key.
 */
static int find_key(struct check *check, const char *name, const char *string)
{
    for (size_t key = 0; key < type_of(check)->key_count; key++)
        if ((!name || means(name, type_of(check)->keys[key].name)) &&
            (!string || sends(sent_by(check, key), string)))
            return (int)key;
    return NO_KEY;
}

static void fail_key(struct check *check, int key, const char *wanted, size_t length,
                     const char *when)
{
    const char *legend = type_of(check)->keys[key].name;
    struct buffer expectation = {0}, sent = {0};

    entry_spell_bytes(&sent, check->loopback->delivered.bytes, check->loopback->delivered.length);
    buffer_printf(&expectation, "key %s\nsleep 10\nexpect sent ", legend);
    quote_bytes(&expectation, (const uint8_t *)wanted, length);
    buffer_append_byte(&expectation, '\n');
    check->focus = check->input.length;
    testcase_fail(check, buffer_string(&expectation), "%sthe %s key sends %s", when, legend,
                  sent.length ? buffer_string(&sent) : "nothing");
    buffer_free(&expectation);
    buffer_free(&sent);
}

static void warn_of_tty(struct check *check, const char *string)
{
    static const struct {
        char code;
        const char *description;
    } specials[] = {{ASCII_ETX, "^C, which a default tty takes for interrupt"},
                    {ASCII_FS, "^\\, which a default tty takes for quit"},
                    {ASCII_SUB, "^Z, which a default tty takes for suspend"},
                    {ASCII_DC1, "^Q, which a default tty takes for XON"},
                    {ASCII_DC3, "^S, which a default tty takes for XOFF"}};

    for (size_t i = 0; i < COUNT(specials); i++)
        if (strchr(string, specials[i].code))
            check_warn(check, "holds %s", specials[i].description);
}

/*
 * Returns whether `string` is wrong for the key `name` on any ANSI keyboard. That is so if it is
 * what the opposite key sends, or an arrow's code for another direction or for the other mode.
 */
static bool is_wrong_anywhere(struct check *check, const char *name, const char *string)
{
    static const char *const opposites[][2] = {
        {"khome", "kend"}, {"kpp", "knp"}, {"kich1", "kdch1"}, {"kri", "kind"}};

    for (size_t i = 0; i < 2 * COUNT(opposites); i++)
        if (!strcmp(name, opposites[i / 2][i % 2]) &&
            find_key(check, opposites[i / 2][!(i % 2)], string) != NO_KEY)
            return true;
    /* On an SCO keyboard, recognised by its F1, the arrows' codes do not depend on DECCKM. */
    const char *f1 = entry_string(check->entry, "kf1");
    bool sco = f1 && !strcmp(f1, "\033[M");

    return inspect_same_key(check) ||
           (!sco && !strncmp(name, "kcu", 3) && strlen(string) == 3 && string[0] == ASCII_ESC &&
            strchr("[O", string[1]) && strchr("ABCD", string[2]));
}

static void test_erase(struct check *check, const char *string)
{
    char erase[] = {(char)model_describe_host(check->settings.terminal).erase, '\0'};
    bool usual = !strcmp(string, "\b") || !strcmp(string, "\177");

    if (strcmp(string, erase) != 0 && !(usual && check_is_ansi(check))) {
        testcase_fail(check, NULL, "Backspace sends %s", ascii_name((uint8_t)*erase));
        return;
    }
    if (strcmp(string, erase) != 0)
        check_warn(check, "Backspace sends %s as the terminal is set", ascii_name((uint8_t)*erase));
    check_pass(check);
}

static void test_key(struct check *check, const char *name, const char *string)
{
    const struct model_key *keys = type_of(check)->keys;
    int own = find_key(check, name, NULL), sender = find_key(check, NULL, string);
    /* On a keyboard with few function keys, an entry may use keypad keys in their place. */
    bool may_borrow = own == NO_KEY || !strncmp(name, "kf", 2);

    if (find_key(check, name, string) != NO_KEY ||
        (sender != NO_KEY && !inspect_same_key(check) &&
         (!has_role(name) || (may_borrow && !means(NULL, keys[sender].name))))) {
        check_pass(check);
        warn_of_tty(check, string);
        if (own != NO_KEY && find_key(check, name, string) == NO_KEY)
            check_warn(check, "comes from a key other than the function key of that number");
    } else if (check_is_family(check) && own != NO_KEY && !is_wrong_anywhere(check, name, string)) {
        check_untested(check, "it differs from xterm's, and keyboards vary");
    } else if (own != NO_KEY) {
        press(check, (size_t)own, "smkx", "");
        fail_key(check, own, string, strlen(string), "");
    } else if (check_is_ansi(check)) {
        check_untested(check, "the model has no such key");
    } else if (sender != NO_KEY) {
        testcase_fail(check, NULL, "that is what the %s key sends", keys[sender].name);
    } else {
        testcase_fail(check, NULL, "no key sends that");
    }
}

/*
 * Suggests the absent capability `name` if its key sends something that the entry does not already
 * list. A single byte is suggested only for an arrow, since it may also be typed for its own sake.
 */
static void suggest_key(struct check *check, const char *name)
{
    int key = find_key(check, name, NULL);
    const struct buffer *sent = key == NO_KEY ? NULL : sent_by(check, (size_t)key);
    struct buffer formatted = {0};

    if (!sent || !sent->length || (sent->length == 1 && strncmp(name, "kcu", 3) != 0))
        return;
    for (size_t i = 0; i < check->entry->count; i++) {
        const struct capability *other = &check->entry->capabilities[i];

        if (other->name[0] == 'k' && other->string && sends(sent, other->string))
            return;
    }
    entry_spell_bytes(&formatted, sent->bytes, sent->length);
    check_suggest(check, "%s=%s", name, buffer_string(&formatted));
    buffer_free(&formatted);
}

static bool same_bytes(const struct buffer *a, const struct buffer *b)
{
    return a->length == b->length && !memcmp(buffer_string(a), buffer_string(b), a->length);
}

static void test_smkx(struct check *check)
{
    bool wrong = check_suspect(check, "kcuu1") || check_suspect(check, "kcub1"), changes = false;
    char typed[256] = "";

    for (size_t key = 0; key < type_of(check)->key_count; key++) {
        const struct buffer *sent = sent_by(check, key);

        press(check, key, "", "");
        if (same_bytes(sent, &check->loopback->delivered))
            continue;
        changes = true;
        const char *legend = type_of(check)->keys[key].name;
        if (sent->length == 1 && ascii_printable(sent->bytes[0]) && means(NULL, legend))
            string_append(typed, sizeof typed, " %s '%c'", legend, sent->bytes[0]);
    }
    if (*typed)
        check_warn(check, "makes keys send what programs cannot tell from typing:%s", typed);
    if (!testcase_assert_no_change(check) || changes)
        return;
    if (wrong)
        testcase_fail(check, NULL, "changes no key, and the arrows are not as the entry says");
    else
        testcase_inconclusive(check, "it changes no key");
}

static void test_rmkx(struct check *check)
{
    struct buffer before = {0};

    if (!testcase_can_undo(check, "smkx"))
        return;
    for (size_t key = 0; key < type_of(check)->key_count && !check->settings.quick; key++) {
        const struct buffer *during = sent_by(check, key);

        press(check, key, "", "");
        buffer_truncate(&before, 0);
        buffer_append(&before, check->loopback->delivered.bytes, check->loopback->delivered.length);
        press(check, key, "smkx", "rmkx");
        if (!same_bytes(&before, during) && same_bytes(during, &check->loopback->delivered))
            fail_key(check, (int)key, buffer_string(&before), before.length,
                     "should undo smkx, but after it ");
    }
    buffer_free(&before);
}

static const struct capability_test tests[] = {
    {"smkx", "make the keys send what the entry says", test_smkx},
    {"rmkx", "undo smkx", test_rmkx},
};

bool test_keys(struct check *check)
{
    const char *name = check->finding->name;
    const char *string = check->capability ? check->capability->string : NULL;

    if (name[0] != 'k' || check_is(check, "km") || check_is(check, "kmous"))
        return check_dispatch(check, tests, COUNT(tests));
    if (!check->capability)
        suggest_key(check, name);
    else if (!string)
        return false;
    else if (check_is(check, "kbs"))
        test_erase(check, string);
    else
        test_key(check, name, string);
    return true;
}
