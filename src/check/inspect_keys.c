/* Inspects the strings that keys send: each must be one whole code, and must name one key. */
#include "src/check/inspect.h"

#include <string.h>

#define DIGITS "0123456789"
#define MAIN_KEYS "kcuu1 kcud1 kcub1 kcuf1 khome kend kpp knp kich1 kdch1 kcbt"

enum { SHIFT = 1, ALT = 2, META = 8, LAST_EDITING_KEY = 8, USUAL_FUNCTION_KEYS = 12 };
enum { GROUP_MAIN = 1 << 0, GROUP_FUNCTION = 1 << 1, GROUP_KEYPAD = 1 << 2 };

/*
 * The keys of user_caps(5) that take a modifier's number as a suffix, and mean Shift without one.
 * xterm's codes for them end in `letter`, or else in ~ with `number` as the first parameter.
 */
static const struct modified_key {
    const char *name;
    char letter;
    int number;
} modified_keys[] = {
    {"kUP", 'A'},  {"kDN", 'B'},  {"kRIT", 'C'}, {"kLFT", 'D'},  {"kHOM", 'H'},
    {"kEND", 'F'}, {"kIC", 0, 2}, {"kDC", 0, 3}, {"kPRV", 0, 5}, {"kNXT", 0, 6},
};

static const struct modified_key *find_modified(const char *name)
{
    size_t length = strcspn(name, DIGITS);

    for (size_t i = 0; i < COUNT(modified_keys); i++)
        if (word_list_has(modified_keys[i].name, name, length) && strlen(name) <= length + 1)
            return &modified_keys[i];
    return NULL;
}

/*
 * Returns the groups that the key `name` is in. Keys within a group must send different strings.
 * Keys of different groups may share a string, because one key often has two names (F15 is Help on
 * a VT220); tic warns of those.
 */
static unsigned groups_of(const char *name)
{
    long number;

    if (word_list_has(MAIN_KEYS, name, strlen(name)) || find_modified(name))
        return GROUP_MAIN;
    if (name[1] == 'f' && number_parse(name + 2, 10, 1, INT16_MAX, &number))
        return GROUP_FUNCTION | (number <= USUAL_FUNCTION_KEYS ? GROUP_MAIN : 0);
    return word_list_has("ka1 ka3 kb2 kc1 kc3", name, strlen(name)) ? GROUP_KEYPAD : 0;
}

const char *inspect_same_key(const struct check *check)
{
    const struct capability *key = check->capability;

    for (size_t i = 0; i < check->entry->count && *key->string; i++) {
        const struct capability *other = &check->entry->capabilities[i];

        if (other != key && other->name[0] == 'k' && other->string &&
            (groups_of(other->name) & groups_of(key->name)) && !strcmp(other->string, key->string))
            return other->name;
    }
    return NULL;
}

/*
 * Returns what is wrong with a key's string in its 7-bit form, or NULL. Keyboards take liberties
 * with ECMA-48, and these are accepted: ESC before a key for Alt, parameters after SS3, the Linux
 * console's CSI [ A, rxvt's final $, and ESC with any few characters that do not start as a CSI's.
 */
static const char *find_fault(const char *string)
{
    struct ecma48_code code;

    if (ascii_printable((uint8_t)string[0]) && string[1])
        return "starts with text, which programs cannot tell from typing";
    string += !strncmp(string, "\033\033", 2);
    if (string[0] != ASCII_ESC || strlen(string) < 2)
        return NULL;
    if (strchr(DIGITS "?", string[1]) && strlen(string) > 2 + (string[1] == '?'))
        return "lacks the [ of a control sequence";
    if (string[1] == 'O' || !strncmp(string + 1, "[[", 2)) {
        size_t length = string[1] == 'O' ? 2 + strspn(string + 2, DIGITS ";") : 3;

        return strlen(string) > length + 1 ? "goes on after its final byte"
               : !string[2]                ? "is never finished"
                                           : NULL;
    }
    struct ecma48_reader reader = ecma48_read(string);
    if (string[1] != '[' || !ecma48_next(&reader, &code) || ecma48_is(&code, "[$"))
        return NULL;
    return code.fault ? code.fault
           : ascii_printable((uint8_t)*reader.next) || *reader.next == ASCII_ESC
               ? "goes on after its final byte"
               : NULL;
}

/* If the string is in xterm's form, its key and its modifier must be those of the name. */
static void inspect_modifier(struct check *check, const char *string)
{
    const struct modified_key *key = find_modified(check->finding->name);
    struct ecma48_reader reader = ecma48_read(string);
    struct ecma48_code code;

    if (!key || !ecma48_next(&reader, &code) || code.kind != ECMA48_CSI || code.count != 2)
        return;
    char suffix = check->finding->name[strlen(key->name)], final = code.function[1];
    int wanted = suffix ? suffix - '1' : SHIFT, given = code.values[1] - 1;

    /* Some terminals report Alt as Meta. */
    if (given != wanted && !(given & META && ((given & ~META) | ALT) == wanted))
        testcase_fail(check, NULL, "should carry the modifier %d, not %d", wanted + 1, given + 1);
    for (const struct modified_key *other = modified_keys;
         other < modified_keys + COUNT(modified_keys); other++)
        if (other != key && (other->letter ? final == other->letter
                                           : final == '~' && code.values[0] == other->number))
            testcase_fail(check, NULL, "is the code of the key of %s", other->name);
}

/* Returns the digit that a key of the application keypad stands for, or -1. */
static int keypad_digit(const char *string)
{
    return string && !strncmp(string, "\033O", 2) && string[2] >= 'p' && string[2] <= 'y'
               ? string[2] - 'p'
               : -1;
}

static void inspect_keypad(struct check *check)
{
    int left = keypad_digit(entry_string(check->entry, "ka1"));
    int right = keypad_digit(check->capability->string);

    if (check_is(check, "ka3") && left % 3 == 1 && right >= 0 && right != left + 2)
        testcase_fail(check, NULL, "is the keypad's %d, but the row of ka1 runs from %d to %d",
                      right, left, left + 2);
}

/* An arrow may send a VT52's code, but not while the up arrow sends an ANSI one. */
static void inspect_arrow(struct check *check, const char *string)
{
    const char *up = entry_string(check->entry, "kcuu1");

    if (check_is_among(check, "kcub1 kcud1 kcuf1") && strlen(string) == 2 &&
        string[0] == ASCII_ESC && strchr("BCD", string[1]) && up && !strcmp(up, "\033[A"))
        testcase_fail(check, NULL, "lacks the [ that kcuu1 has");
}

/* Returns n if the entry's key `name` sends CSI n ~, as a VT220's editing keys do; otherwise 0. */
static int editing_number(const struct check *check, const char *name)
{
    struct ecma48_code code;

    return ecma48_find(entry_string(check->entry, name), "[~", &code) && code.count == 1
               ? code.values[0]
               : 0;
}

/* Keyboards number their editing keys differently, but always in the same order. */
static void inspect_order(struct check *check)
{
    static const char *const pairs[][2] = {{"khome", "kend"}, {"kich1", "kdch1"}, {"kpp", "knp"}};

    for (size_t i = 0; i < COUNT(pairs); i++) {
        int first = editing_number(check, pairs[i][0]), second = editing_number(check, pairs[i][1]);

        if (check_is(check, pairs[i][0]) && second && first > second && first <= LAST_EDITING_KEY)
            testcase_fail(check, NULL, "has changed places with %s", pairs[i][1]);
    }
}

void inspect_key(struct check *check)
{
    const char *string = check->capability ? check->capability->string : NULL;
    struct buffer plain = {0};

    if (!string || (check->finding->name[0] != 'k' && !check_is_among(check, "PS PE")))
        return;
    if (!*string)
        testcase_fail(check, NULL, "is empty; a key that sends nothing should be left out");
    /* Of two keys with one string, the one that was seen to send it is not at fault. */
    if (check->finding->verdict != VERDICT_PASS && inspect_same_key(check))
        testcase_fail(check, NULL, "is the same as %s", inspect_same_key(check));
    /* kmous is only the start of a report. */
    if (!check_is_ansi(check) || check_is(check, "kmous"))
        return;
    ecma48_normalise(string, strlen(string), &plain);
    if (find_fault(buffer_string(&plain)))
        testcase_fail(check, NULL, "%s", find_fault(buffer_string(&plain)));
    inspect_modifier(check, buffer_string(&plain));
    inspect_arrow(check, buffer_string(&plain));
    inspect_keypad(check);
    inspect_order(check);
    buffer_free(&plain);
}
