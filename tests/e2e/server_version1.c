/* Tests that a session which speaks version 1 of the protocol can be listed and attached to. */
#include <poll.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "models/registry.h"
#include "src/server/model_digest.h"
#include "src/server/socket_dir.h"
#include "tests/e2e/server_fixture.h"

#define BYTES(literal) (literal), sizeof(literal) - 1

TestSuite(version1, .fini = server_clean_up);

/* What a server of version 1 sent, for an ansi of 2 rows and 8 columns that shows "welcome". */
static const char refusal[] = "fr\0\0\0}\1oit speaks version 1 of the viewer protocol, not 2; use "
                              "the vintty that serves it, or stop it and serve it again";
static const char summary[] = "l\13\0\0\0\4ansi\2sh\0\0\1";
static const char state[] =
    "sI\0\0\0\4ansi\355\235\271\256\3\2\10\0\7\1\1\0\0\0\0\0\0\0\177\0\0\0\0\0\0\1\0\0\0\0\0\0\0\0"
    "\0\0\0\0\2\10\0\0\1w\1e\1l\1c\1o\1m\1e\1 \1\1 \0\0\0\0\0\0\0";

static void expect_bytes(int fd, const char *wanted, size_t length)
{
    char got[64];

    cr_assert_eq(recv(fd, got, length, MSG_WAITALL), (ssize_t)length);
    cr_assert_arr_eq(got, wanted, length);
}

/* Accepts the next connection that says anything, which must be HELLO, and sends it `reply`. */
static int answer(int listener, char version, char role, const char *reply, size_t length)
{
    const char hello[] = {'H', 10, 0, 0, 0, 6, 'v', 'i', 'n', 't', 't', 'y', version, role, 0};

    for (;;) {
        cr_assert_eq(poll(&(struct pollfd){listener, POLLIN}, 1, 30000), 1);
        int fd = accept(listener, NULL, NULL);

        setsockopt(fd, SOL_SOCKET, SO_RCVTIMEO, &(struct timeval){30}, sizeof(struct timeval));
        if (recv(fd, &(char){0}, 1, MSG_PEEK) == 1) {
            expect_bytes(fd, hello, sizeof hello);
            cr_assert_eq(write(fd, reply, length), (ssize_t)length);
            return fd;
        }
        close(fd);
    }
}

Test(version1, an_old_session_is_listed_and_attached_to)
{
    struct error error;

    scratch_folder();
    int listener = socket_dir_claim("old", &error);
    cr_assert_geq(listener, 0, "%s", error.text);
    struct terminal *terminal = terminal_start(10, 80, "$VINTTY list; read x; $VINTTY attach old");
    close(answer(listener, 1, 1, BYTES(summary)));
    terminal_wait_text(terminal, "old   ansi");
    terminal_type(terminal, "\r");
    close(answer(listener, 2, 4, BYTES(refusal)));
    int fd = answer(listener, 1, 4, BYTES(state));
    close(listener);
    socket_dir_release();

    terminal_wait_row(terminal, 0, "welcome");
    expect_bytes(fd, BYTES("R\0\0\0\0"));
    terminal_type(terminal, "\033[200~a\033[201~b");
    expect_bytes(fd, BYTES("A\3\0\0\0\0a\0A\3\0\0\0\0b\0"));
    terminal_type(terminal, MENU "\033[5~");
    terminal_wait_text(terminal, "too old");
    close(fd);
    terminal_free(terminal);
}

Test(version1, every_model_still_begins_with_the_tables_of_version_1)
{
    static const struct {
        const char *name;
        uint32_t digest;
    } released[] = {
        {"tek4027", 0x1c4ed859},      {"td850", 0x13cc8346},        {"tdv2115", 0xddc4162a},
        {"dids400", 0xe0db9759},      {"cromemco3100", 0x9ce943cd}, {"cromemco3101", 0x3aab176f},
        {"cromemco3102", 0x909a95dd}, {"ansi", 0x35ce4eed},
    };
    struct model_type older;
    struct error error;

    for (size_t i = 0; i < COUNT(released); i++) {
        const struct model_type *type = registry_find(released[i].name, &error);

        cr_expect(model_digest_find_older(type, released[i].digest, &older), "%s", type->name);
        cr_expect_not(model_digest_find_older(type, released[i].digest + 1, &older));
    }
}

Test(version1, a_key_that_an_old_session_lacks_is_sent_as_its_twin)
{
    struct model_type older;
    struct error error;
    int backspace = model_find_key(&dids400_type, "BACKSPACE", &error);

    cr_assert(model_digest_find_older(&dids400_type, 0xe0db9759, &older));
    cr_expect_eq(model_digest_older_key(&dids400_type, older.key_count, backspace),
                 model_find_key(&older, "LEFT", &error));
}
