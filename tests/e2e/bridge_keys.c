/* What a program reads through the bridge, compared with what it reads with no vintty. */
#include <criterion/criterion.h>
#include <string.h>
#include <sys/stat.h>

#include "models/registry.h"
#include "tests/support/shell.h"
#include "tests/support/terminal.h"

/* It sets the modes that are its argument, and keeps its input in the file "read". */
#define READER                                                                                     \
    "sh -c 'stty raw -echo; : > read; printf \"$0\\033[7mready\\033[m\"; exec cat >> read' '%s'"

/* The escape key is the one key that vintty keeps for itself. */
enum { ESCAPE_KEY = ASCII_GS };

struct typist {
    struct terminal *terminal;
    struct buffer key; /* the bytes of the key being pressed */
    size_t total;      /* the number of bytes typed so far */
};

static bool has_read_all(struct terminal *terminal, const void *total)
{
    struct stat status;

    (void)terminal;
    return stat("read", &status) == 0 && (size_t)status.st_size >= *(const size_t *)total;
}

/* Types `key`. If its bytes could be the start of a longer sequence, waits until they are read. */
static void press(struct typist *typist)
{
    const struct buffer *key = &typist->key;

    terminal_write(typist->terminal, key->bytes, key->length);
    typist->total += key->length;
    if (key->length <= 2 && key->bytes[0] == ASCII_ESC &&
        strchr("[]^_NOPX\033", key->bytes[key->length - 1]))
        terminal_wait(typist->terminal, has_read_all, &typist->total, "an unfinished sequence");
    buffer_truncate(&typist->key, 0);
}

static void keep_key(const char *bytes, size_t length, void *key)
{
    buffer_append(key, bytes, length);
}

/* Ctrl and Shift with a character give another code, so the codes cover them. Alt adds ESC. */
static void press_characters(struct typist *typist)
{
    static const uint32_t beyond_ascii[] = {0xe9, 0x201c, 0x6f22, 0x1f600};

    for (uint32_t i = 0; i <= ASCII_DEL + COUNT(beyond_ascii); i++) {
        for (int alt = 0; alt <= 1 && i != ESCAPE_KEY; alt++) {
            buffer_append(&typist->key, "\033", (size_t)alt);
            buffer_append_utf8(&typist->key, i > ASCII_DEL ? beyond_ascii[i - ASCII_DEL - 1] : i);
            press(typist);
        }
    }
}

/* libvterm encodes these keys, in the modes that it has been put in by the program or by vintty. */
static void press_named_keys(struct typist *typist)
{
    VTerm *vterm = typist->terminal->vterm;

    vterm_output_set_callback(vterm, keep_key, &typist->key);
    for (int key = VTERM_KEY_ENTER; key < VTERM_KEY_MAX; key++) {
        bool on_keypad = key >= VTERM_KEY_KP_0;
        bool exists = key <= VTERM_KEY_PAGEDOWN || on_keypad ||
                      (key >= VTERM_KEY_FUNCTION(1) && key <= VTERM_KEY_FUNCTION(12));

        for (int modifiers = 0; exists && modifiers <= (on_keypad ? 0 : VTERM_ALL_MODS_MASK);
             modifiers++) {
            vterm_keyboard_key(vterm, (VTermKey)key, (VTermModifier)modifiers);
            press(typist);
        }
    }
    vterm_keyboard_start_paste(vterm);
    buffer_printf(&typist->key, "if (a)\r\tb = \u201cc\u201d;\r");
    vterm_keyboard_end_paste(vterm);
    press(typist);
}

/* Presses every key at a program that is started by the words `before`, and keeps what it reads. */
static void read_every_key(const char *before, const char *modes, struct buffer *read)
{
    struct typist typist = {terminal_start(40, 100, "exec %s " READER, before, modes)};
    /* vintty always takes pastes in brackets, which a program that did not ask must not get. */
    size_t unwanted = *before && !*modes ? strlen("\033[200~\033[201~") : 0;

    terminal_wait_text(typist.terminal, "ready");
    press_characters(&typist);
    press_named_keys(&typist);
    typist.total -= unwanted;
    terminal_wait(typist.terminal, has_read_all, &typist.total, "the last key");
    terminal_free(typist.terminal);
    buffer_free(&typist.key);
    buffer_free(read);
    file_read("read", read);
}

static void compare(const char *model, const char *modes, const struct buffer *expected)
{
    struct buffer read = {0}, command = {0};
    size_t same = 0;

    buffer_printf(&command, "$VINTTY -m %s --bridge --", model);
    read_every_key(buffer_string(&command), modes, &read);
    while (same < min_size(read.length, expected->length) &&
           read.bytes[same] == expected->bytes[same])
        same++;
    cr_expect(same == expected->length && same == read.length, "%s: byte %zu of %zu differs", model,
              same, expected->length);
    buffer_free(&read);
    buffer_free(&command);
}

static void compare_on_every_model(const char *modes)
{
    static const char *const entries[] = {"adm3a", "vt52", "tvi925", "vt100"};
    struct buffer expected = {0};

    read_every_key("", modes, &expected);
    for (size_t i = 0; registry_at(i); i++)
        if (!model_default_host(registry_at(i)).block_mode)
            compare(registry_at(i)->name, modes, &expected);
    for (size_t i = 0; i < COUNT(entries); i++)
        compare(entries[i], modes, &expected);
    buffer_free(&expected);
}

Test(bridge_keys, every_modern_key_arrives_unchanged)
{
    compare_on_every_model("");
}

Test(bridge_keys, also_with_application_keys_and_bracketed_paste)
{
    compare_on_every_model("\\033[?1h\\033=\\033[?2004h");
}

Test(bridge_keys, keys_are_kept_while_the_terminal_is_set_up)
{
    struct terminal *terminal = terminal_start(
        40, 100, "exec $VINTTY -m tek4027 --baud 19200 --bind F5=UP --bridge -- " READER, "");
    struct buffer read = {0};
    static const char expected[] = "ab\033[Ac";
    size_t total = strlen(expected);

    terminal_wait_text(terminal, "setting the terminal up");
    terminal_type(terminal, "ab\033[15~c");
    terminal_wait_text(terminal, "ready");
    terminal_wait_gone(terminal, "setting the terminal up");
    terminal_wait(terminal, has_read_all, &total, "the keys");
    terminal_free(terminal);
    file_read("read", &read);
    cr_expect_str_eq(buffer_string(&read), expected);
    buffer_free(&read);
}

#define LEFT "\033[D"
#define HOME "\033[H"
#define LONG_LINE "0123456789 0123456789 0123456789 0123456789 0123456789 0123456789 0123456789 end"

Test(bridge_keys, the_editing_keys_of_a_shell_work_in_block_mode)
{
    static const char *const links[] = {"dids400", "td850 -o link=polled"};
    /* What is typed before Enter, and what the program then reads. */
    static const char *const cases[][2] = {
        {"xcho a\001e\005b", "[echo ab]"},
        {"xy" HOME "1\006\002\0022", "[2y]"},
        {"gone\025kept", "[kept]"},
        {"one two  \027three", "[one three]"},
        {"head tail" LEFT LEFT LEFT LEFT LEFT "\013", "[head]"},
        {"gone rest" LEFT LEFT LEFT LEFT "\025", "[rest]"},
        {"abc" LEFT LEFT "\022\020\t", "[abc]"},
        {LONG_LINE "\025short", "[short]"},
        {LONG_LINE "\001\006\013", "[0]"},
        {"\001\005\013\025\027empty", "[empty]"},
    };

    file_write_text("host.sh",
                    "while printf 'ask> '; IFS= read -r line; do echo \"[$line]\"; done");
    for (size_t i = 0; i < COUNT(links); i++) {
        struct terminal *terminal =
            terminal_start(30, 80, "exec $VINTTY -m %s --bridge -- sh host.sh", links[i]);

        terminal_wait_text(terminal, "ask>");
        for (size_t k = 0; k < COUNT(cases); k++) {
            terminal_type(terminal, cases[k][0]);
            terminal_type(terminal, "\r");
            terminal_wait_text(terminal, cases[k][1]);
        }
        terminal_free(terminal);
    }
}
