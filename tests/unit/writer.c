/* The file writer, on FIFOs and on a full device. */
#include <criterion/criterion.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "src/base/writer.h"
#include "tests/support/shell.h"

static struct loop *loop;
static struct error error;

static void prepare(void)
{
    scratch_folder();
    cr_assert_eq(mkfifo("fifo", 0600), 0);
    loop = loop_new();
}

static void finish(void)
{
    loop_free(loop);
}

TestSuite(writer, .init = prepare, .fini = finish);

Test(writer, a_full_queue_drops_whole_writes_and_then_goes_on)
{
    static char bytes[WRITER_QUEUE_LIMIT - 1];
    struct writer *writer = writer_open("fifo", loop, &error);

    writer_write(writer, bytes, sizeof bytes);
    cr_assert_null(writer_error(writer));
    writer_write(writer, "lost", 4);
    cr_assert(strstr(writer_error(writer), "dropped"));

    int reader = open("fifo", O_RDONLY | O_NONBLOCK);
    for (size_t total = 0; total < sizeof bytes;) {
        loop_step(loop, NEVER);
        total += (size_t)max_int64(read(reader, bytes, sizeof bytes), 0);
    }
    writer_write(writer, "kept", 4);
    cr_assert(read(reader, bytes, sizeof bytes) == 4 && memcmp(bytes, "kept", 4) == 0);
    cr_assert_not(writer_close(writer, &error));
}

Test(writer, a_reader_that_leaves_raises_no_signal)
{
    int reader = open("fifo", O_RDONLY | O_NONBLOCK);
    struct writer *writer = writer_open("fifo", loop, &error);

    close(reader);
    writer_write(writer, "x", 1);
    cr_assert_not(writer_close(writer, &error));
    cr_assert_str_eq(error.text, "cannot write fifo: Broken pipe");
}

Test(writer, saving_reports_what_could_not_be_written)
{
    cr_assert_not(writer_save("fifo", "x", 1, &error));
    cr_assert(strstr(error.text, "no reader"), "%s", error.text);
    cr_assert_not(writer_save("/dev/full", "x", 1, &error));
    cr_assert(strstr(error.text, "No space left"), "%s", error.text);
}
