/* Tests the reader of each capture format, and the recorder. */
#include <criterion/criterion.h>
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "models/registry.h"
#include "models/stroke.h"
#include "src/capture/recorder.h"
#include "src/capture/trace.h"
#include "tests/support/shell.h"

#define BYTES(literal) (const uint8_t *)(literal), sizeof(literal) - 1
#define HEADER "Script started on 2026-12-20 09:30:00+01:00 [TERM=\"x\" TTY=\"/dev/pts/1\"]\n"
#define TRAILER "\nScript done on 2026-12-20 09:31:00+01:00 [COMMAND_EXIT_CODE=\"0\"]\n"

/* The contents of the capture that was read last. */
static struct reading {
    enum capture_format format;
    struct buffer host;
    struct buffer events; /* one line for each event, with its time in microseconds */
    bool failed;
    struct error error;
} reading;

static void read_fd(int fd, enum capture_format format)
{
    struct capture *capture = capture_open(fd, "file", format, &reading.error);
    struct event event;

    buffer_truncate(&reading.host, 0);
    buffer_truncate(&reading.events, 0);
    reading.failed = !capture;
    while (capture && capture_next(capture, &event)) {
        if (event.kind == EVENT_HOST)
            buffer_append(&reading.host, event.bytes, event.length);
        buffer_printf(&reading.events, "%lld ", (long long)event.time);
        trace_format(&reading.events, &event);
        buffer_append_byte(&reading.events, '\n');
    }
    if (capture) {
        reading.format = capture->format;
        reading.failed = capture->failed;
        reading.error = capture->error;
        capture_close(capture);
    }
    close(fd);
}

static void read_bytes(const uint8_t *bytes, size_t length)
{
    file_write("capture", bytes, length);
    read_fd(open("capture", O_RDONLY), CAPTURE_AUTO);
}

/* Reads a capture from a socket on which each read(2) returns a single byte. */
static void read_bytewise(const uint8_t *bytes, size_t length)
{
    int ends[2];

    cr_assert_eq(socketpair(AF_UNIX, SOCK_SEQPACKET, 0, ends), 0);
    pid_t writer = fork();
    if (writer == 0) {
        close(ends[0]);
        while (length-- > 0 && write(ends[1], bytes++, 1) == 1)
            continue;
        _exit(0);
    }
    close(ends[1]);
    read_fd(ends[0], CAPTURE_AUTO);
    waitpid(writer, NULL, 0);
}

static void expect_host(enum capture_format format, const uint8_t *bytes, size_t length,
                        const char *host, const char *error)
{
    void (*const ways[])(const uint8_t *, size_t) = {read_bytewise, read_bytes};

    for (size_t i = 0; i < COUNT(ways); i++) {
        ways[i](bytes, length);
        cr_expect(!reading.failed, "%s", reading.error.text);
        cr_expect_eq(reading.format, format, "%s", host);
        cr_expect_str_eq(buffer_string(&reading.host), host);
        cr_expect(error ? !!strstr(reading.error.text, error) : !reading.error.text[0], "%s: %s",
                  host, reading.error.text);
    }
}

static void expect_failure(const char *text, const char *message)
{
    read_bytes((const uint8_t *)text, strlen(text));
    cr_expect(reading.failed && strstr(reading.error.text, message), "%s: %s", text,
              reading.error.text);
}

static void add_record(struct buffer *file, uint32_t seconds, uint32_t micro, const char *text)
{
    const uint32_t fields[] = {seconds, micro, (uint32_t)strlen(text)};

    for (size_t i = 0; i < 12; i++)
        buffer_append_byte(file, (uint8_t)(fields[i / 4] >> i % 4 * 8));
    buffer_printf(file, "%s", text);
}

Test(capture, ttyrec_times_count_from_the_first_record_and_never_go_back)
{
    struct buffer file = {0};

    add_record(&file, 1700000000, 900000, "one");
    add_record(&file, 1700000002, 100000, "two");
    add_record(&file, 1700000002, 100000, "");
    add_record(&file, 1699999990, 0, "back");
    add_record(&file, 1699999991, 0, "on");
    expect_host(CAPTURE_TTYREC, file.bytes, file.length, "onetwobackon", NULL);
    cr_expect_str_eq(buffer_string(&reading.events),
                     "0 host \"one\"\n1200000 host \"two\"\n"
                     "1200000 host \"back\"\n2200000 host \"on\"\n");
    buffer_free(&file);
}

Test(capture, a_ttyrec_may_start_at_any_time_and_have_one_record)
{
    const uint32_t starts[] = {0, 1, 1000, 946684800, 4000000000};

    for (size_t i = 0; i < COUNT(starts); i++) {
        struct buffer file = {0};
        add_record(&file, starts[i], 0, "alone");
        expect_host(CAPTURE_TTYREC, file.bytes, file.length, "alone", NULL);
        buffer_free(&file);
    }
}

Test(capture, a_ttyrec_cut_anywhere_gives_what_is_there)
{
    struct buffer file = {0};

    add_record(&file, 1700000000, 0, "first");
    add_record(&file, 1700000001, 0, "second");
    expect_host(CAPTURE_TTYREC, file.bytes, 15, "fir", "truncated");
    expect_host(CAPTURE_TTYREC, file.bytes, 22, "first", "truncated");
    expect_host(CAPTURE_TTYREC, file.bytes, 32, "firstsec", "truncated");
    add_record(&file, 1700000002, 0, "third");
    buffer_printf(&file, "not a header at all");
    expect_host(CAPTURE_TTYREC, file.bytes, file.length, "firstsecondthird", "byte 52 is damaged");
    buffer_free(&file);
}

static uint8_t with_even_parity(uint8_t byte)
{
    return __builtin_parity(byte) ? byte | 0x80 : byte;
}

Test(capture, padding_addresses_and_parity_are_not_taken_for_ttyrec)
{
    static const char *const pieces[] = {"\r", "\n", "\r\n", "\033E", "\020", "\031", "d", "Hello"};
    uint64_t seed = 1;

    for (int round = 0; round < 2000; round++) {
        struct buffer file = {0};
        uint32_t most_padding = 2 + random_below(&seed, 9);
        for (uint32_t n = 8 + random_below(&seed, 200); n > 0; n--) {
            const char *piece = pieces[random_below(&seed, COUNT(pieces))];
            buffer_printf(&file, "%s", piece);
            for (int i = 0; i < 2 && *piece == ASCII_DLE; i++)
                buffer_append_byte(&file, (uint8_t)random_below(&seed, 25));
            for (uint32_t i = random_below(&seed, most_padding); i > 0; i--)
                buffer_append_byte(&file, ASCII_NUL);
        }
        for (size_t i = 0; i < file.length && round % 2; i++)
            file.bytes[i] = with_even_parity(file.bytes[i]);
        read_bytes(file.bytes, file.length);
        cr_assert_eq(reading.format, CAPTURE_RAW, "round %d", round);
        cr_assert_eq(reading.host.length, file.length);
        buffer_free(&file);
    }
}

Test(capture, short_raw_captures_stay_raw)
{
    static const uint8_t nuls[48];

    expect_host(CAPTURE_RAW, BYTES(""), "", NULL);
    expect_host(CAPTURE_RAW, nuls, sizeof nuls, "", NULL);
    expect_host(CAPTURE_RAW, BYTES("Hello\r\n\0\r\n\0\0world"), "Hello\r\n", NULL);
    expect_host(CAPTURE_RAW, BYTES("# ls\r\nvintty-trace.5\r\n"), "# ls\r\nvintty-trace.5\r\n",
                NULL);
}

Test(capture, a_typescript_loses_the_lines_that_script_added)
{
    expect_host(CAPTURE_TYPESCRIPT, BYTES(HEADER "a\r\nb" TRAILER), "a\r\nb", NULL);
    expect_host(CAPTURE_TYPESCRIPT, BYTES(HEADER TRAILER), "", NULL);
    expect_host(CAPTURE_TYPESCRIPT, BYTES(HEADER "a\r" TRAILER HEADER "b" TRAILER), "a\rb", NULL);
    expect_host(CAPTURE_TYPESCRIPT, BYTES("\xef\xbb\xbf" HEADER "a" TRAILER "\n\n"), "a", NULL);
    expect_host(CAPTURE_TYPESCRIPT, BYTES(HEADER "a" TRAILER "b" TRAILER), "a" TRAILER "b", NULL);
    expect_host(CAPTURE_TYPESCRIPT, BYTES(HEADER "a\r\nb"), "a\r\nb", "truncated");
}

Test(capture, typescripts_of_other_systems_and_languages)
{
    expect_host(CAPTURE_TYPESCRIPT,
                BYTES("Script started on Sun Dec 20 09:30:00 2026\nCommand: ls\na\r\n"
                      "\nCommand exit status: 0\nScript done on Sun Dec 20 09:31:00 2026\n"),
                "a\r\n", NULL);
    expect_host(CAPTURE_TYPESCRIPT,
                BYTES("Skript gestartet auf 2026-12-20 09:30:00+01:00 [TERM=\"x\"]\na\n"
                      "Skript beendet auf 2026-12-20 09:31:00+01:00 [COMMAND_EXIT_CODE=\"0\"]\n"),
                "a", NULL);
    expect_host(CAPTURE_TYPESCRIPT,
                BYTES("Script started on 2026-12-20 09:30:00+01:00 [COMMAND=\"one\ntwo\" "
                      "<not executed on terminal>]\na" TRAILER),
                "a", NULL);
}

Test(capture, a_trailer_is_found_wherever_the_reads_split_it)
{
    for (size_t length = 65536 - 200; length < 65536; length += 7) {
        struct buffer file = {0};
        buffer_printf(&file, HEADER "%*s" TRAILER HEADER "z" TRAILER, (int)length, "");
        read_bytes(file.bytes, file.length);
        cr_assert_eq(reading.host.length, length + 1);
        buffer_free(&file);
    }
}

static const char edited[] = "\n# mine\n  VINTTY-Trace 1\n\nModel x # why\noption a=#\n"
                             "1 HOST 1b \"E#\" # clear\n\n\t2.5 key Send\n2 end";

static void encode_edited(struct buffer *file, const char *mark, int width, int low,
                          const char *end)
{
    buffer_printf(file, "%s", mark);
    for (const char *at = edited; *at; at++)
        for (const char *c = *at == '\n' ? end : (char[]){*at, 0}; *c; c++)
            for (int i = 0; i < width; i++)
                buffer_append_byte(file, i == low ? (uint8_t)*c : 0);
}

Test(capture, a_trace_opens_however_an_editor_saved_it)
{
    static const struct {
        const char *mark;
        int width, low;
    } encodings[] = {{"", 1, 0},         {"\xef\xbb\xbf", 1, 0},
                     {"\xff\xfe", 2, 0}, {"\xfe\xff", 2, 1},
                     {"", 2, 0},         {"", 2, 1}};
    static const char *const ends[] = {"\n", "\r\n", "\r"};

    for (size_t i = 0; i < COUNT(encodings) * COUNT(ends); i++) {
        struct buffer file = {0};
        size_t e = i / COUNT(ends);
        encode_edited(&file, encodings[e].mark, encodings[e].width, encodings[e].low,
                      ends[i % COUNT(ends)]);
        expect_host(CAPTURE_TRACE, file.bytes, file.length, "\033E#", NULL);
        cr_expect_str_eq(buffer_string(&reading.events),
                         "1000000 host \"\\eE#\"\n2500000 key Send\n2500000 end\n");
        buffer_free(&file);
    }
}

Test(capture, a_trace_cut_anywhere_gives_what_is_there)
{
    static const char trace[] = "vintty-trace 1\nmodel x\n0.5 host \"ab\\x10\\x11\"\n"
                                "0.6 key F12\n0.7 host \"cd\"\n0.8 end";

    for (size_t length = strlen("vintty-trace 1"); length < strlen(trace); length++) {
        read_bytes((const uint8_t *)trace, length);
        cr_assert(!reading.failed && strstr(reading.error.text, "truncated"), "%zu", length);
        cr_assert(!strncmp("ab\020\021cd", buffer_string(&reading.host), reading.host.length));
        cr_assert(!strstr(buffer_string(&reading.events), "F1\n"));
    }
    expect_host(CAPTURE_TRACE, BYTES("vintty-trace 1\n1 host \"so f"), "so f", "truncated");
}

Test(capture, what_is_wrong_is_named_with_its_line)
{
    expect_failure("vintty-trace 3\nmodel x\n", "file:1: this trace is of version 3");
    expect_failure("vintty-trace one\n", "begins with 'vintty-trace 1'");
    expect_failure("vintty-trace 1\r\n\r\nmodle x\r\n", "file:3: expected 'model NAME'");
    expect_failure("vintty-trace 1\n1 hots \"a\"\n", "file:2: 'hots' is not an event; use host");
    expect_failure("vintty-trace 1\n1,5 host \"a\"\n", "'1,5' is not a time");
    expect_failure("vintty-trace 1\n99999999999999999999 end\n", "ten years");
    expect_failure("vintty-trace 1\n1 host \"a\n2 end\n", "file:2: the string lacks");
    expect_failure("vintty-trace 1\n1 host 1\n", "two hex digits");
    expect_failure("vintty-trace 1\n1 modem rts\n", "dsr, dcd, cts");
    expect_failure("vintty-trace 1\n1 host 00*999999\n", "no long repeats");
    expect_failure("vintty-trace 1\n1 reset now\n", "'now' is too much");
    expect_failure("\x1f\x8b\x08\x08", "gzip -dc");
}

Test(capture, an_endless_line_is_refused)
{
    struct buffer file = {0};

    buffer_printf(&file, "vintty-trace 1\n1 host \"%*s\"\n", 2 << 20, "");
    expect_failure(buffer_string(&file), "file:2: this line is 1 MiB long");
    buffer_free(&file);
}

static struct recorder *start_recording(void)
{
    struct error error;
    struct model *model = model_new(&cromemco3101_type);

    scratch_folder();
    struct recorder *recorder = recorder_open("trace", model, &error);
    cr_assert(recorder, "%s", error.text);
    model_free(model);
    return recorder;
}

Test(recorder, every_event_can_be_read_back_at_once)
{
    struct recorder *recorder = start_recording();
    struct action block;
    struct error error;

    cr_assert(model_parse_setting(&cromemco3101_type, "mode=block", &block, &error));
    const struct action actions[] = {
        {ACTION_CHARACTER, 0xe5},
        {ACTION_KEY, model_find_key(&cromemco3101_type, "SEND", &error)},
        {ACTION_POINT, 3, 4},
        block,
        {ACTION_RESET},
        {ACTION_DAMAGED, 0xc1},
        {ACTION_MODEM, MODEM_DSR | MODEM_CTS}};
    recorder_host(recorder, 1500000, BYTES("a\r\n\0\"\377"));
    recorder_sent(recorder, 1500001, BYTES("\006"));
    for (size_t i = 0; i < COUNT(actions); i++)
        recorder_action(recorder, 2000000, actions[i]);

    read_fd(open("trace", O_RDONLY), CAPTURE_AUTO);
    cr_expect_str_eq(buffer_string(&reading.events),
                     "1500000 host \"a\\r\\n\"\n1500000 host \"\\x00\\\"\\xff\"\n"
                     "1500001 sent \"\\x06\"\n2000000 type \"\\xc3\\xa5\"\n2000000 key SEND\n"
                     "2000000 point 3 4\n2000000 option mode=block\n2000000 reset\n"
                     "2000000 damaged c1\n2000000 modem dsr cts\n");
    cr_expect(strstr(reading.error.text, "still being written"));
    recorder_close(recorder);
    read_fd(open("trace", O_RDONLY), CAPTURE_AUTO);
    cr_expect_str_empty(reading.error.text);
}

Test(recorder, a_trace_is_of_version_1_until_it_holds_a_modern_key)
{
    struct recorder *recorder = start_recording();

    recorder_action(recorder, 0, (struct action){ACTION_CHARACTER, 'a'});
    cr_expect_str_eq(shell("head -1 trace").out, "vintty-trace 1\n");
    recorder_action(recorder, 0, (struct action){ACTION_PASTE, true});
    recorder_action(recorder, 0, (struct action){ACTION_STROKE, STROKE_LEFT, STROKE_CTRL});
    recorder_action(recorder, 0, (struct action){ACTION_PASTE, false});
    cr_expect_str_eq(shell("head -1 trace").out, "vintty-trace 2\n");
    read_fd(open("trace", O_RDONLY), CAPTURE_AUTO);
    cr_expect_str_eq(buffer_string(&reading.events),
                     "0 type \"a\"\n0 paste start\n0 stroke \"Ctrl-Left\"\n0 paste end\n");
    recorder_close(recorder);
}

static void expect_stroke_to_read_back(int32_t code, int32_t modifiers)
{
    struct event event = {EVENT_ACTION, .action = {ACTION_STROKE, code, modifiers}}, again = {0};
    struct buffer text = {0};

    trace_format(&text, &event);
    struct lexer lexer = {.at = buffer_string(&text)};
    if (!trace_parse(&lexer, &again) || again.action.a != code || again.action.b != modifiers)
        cr_assert_fail("%d with %d: %s", code, modifiers, buffer_string(&text));
    lexer_free(&lexer);
    buffer_free(&text);
}

Test(recorder, every_modern_key_reads_back_as_it_was)
{
    for (int32_t modifiers = 0; modifiers <= STROKE_MODIFIERS; modifiers++) {
        for (int32_t code = 0; code < 0x120; code++)
            expect_stroke_to_read_back(code, modifiers);
        for (int32_t code = STROKE_UP - 2; code <= STROKE_F24; code++)
            expect_stroke_to_read_back(code, modifiers);
    }
}

Test(recorder, the_file_is_private_and_replaces_nothing)
{
    struct model *model = model_new(&cromemco3101_type);
    struct stat status;
    struct error error;

    umask(0);
    recorder_close(start_recording());
    cr_assert_eq(stat("trace", &status), 0);
    cr_expect_eq(status.st_mode & 0777, 0600);
    cr_expect_null(recorder_open("trace", model, &error));
    cr_expect(strstr(error.text, "exists"));
    cr_assert_eq(symlink("elsewhere", "link"), 0);
    cr_expect_null(recorder_open("link", model, &error));
    model_free(model);
}

Test(recorder, a_file_that_cannot_grow_keeps_its_whole_lines)
{
    struct recorder *recorder = start_recording();
    struct buffer file = {0};
    struct rlimit before;
    int recorded = 0;

    getrlimit(RLIMIT_FSIZE, &before);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){2000, before.rlim_max});
    for (; recorded < 1000 && !recorder_error(recorder); recorded++)
        recorder_host(recorder, 0, BYTES("0123456789"));
    setrlimit(RLIMIT_FSIZE, &before);

    cr_assert(strstr(recorder_error(recorder), "cannot write trace: File too large"));
    recorder_host(recorder, 0, BYTES("after the gap"));
    recorder_close(recorder);
    file_read("trace", &file);
    cr_expect_eq(file.bytes[file.length - 1], '\n');
    read_bytes(file.bytes, file.length);
    cr_expect_eq(reading.host.length, 10 * (size_t)(recorded - 1));
    buffer_free(&file);
}
