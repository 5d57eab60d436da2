#include "tests/bench/inputs.h"

#include <string.h>
#include <term.h>

#include "models/driver.h"
#include "src/base/fail.h"

enum { AREA_ROWS = 13, AREA_COLS = 70, WORD_LENGTH = 8, MESSAGE_SIZE = 900 };

static const char prose[] = "Pack my box with five dozen liquor jugs, then sort the 1,920 cards "
                            "by column and mount the tape. The quick brown fox jumps over it all.";

/* A terminal with a line procedure gets its text in messages. */
struct writer {
    struct driver *driver;
    struct buffer message;
};

static void collect(void *context, const uint8_t *bytes, size_t length)
{
    buffer_append(context, bytes, length);
}

static struct writer writer_for(const struct model *model, struct buffer *out)
{
    return (struct writer){driver_new(model, (struct driver_sink){out, collect})};
}

static void end_piece(struct writer *writer, bool last)
{
    if (writer->message.length >= MESSAGE_SIZE || last) {
        driver_write(writer->driver, writer->message.bytes, writer->message.length);
        buffer_truncate(&writer->message, 0);
    }
    if (last) {
        driver_free(writer->driver);
        buffer_free(&writer->message);
    }
}

static const char *load_capability(const char *term, const char *name)
{
    int found;

    if (setupterm(term, -1, &found) != 0 || !tigetstr(name))
        die(STATUS_BROKEN, "%s has no %s", term, name);
    return tigetstr(name);
}

void inputs_text(const struct model *model, bool for_pty, size_t size, struct buffer *out)
{
    struct model_host host = model_describe_host(model);
    const char *line_end = host.raw_output ? load_capability(host.term, "nel")
                           : for_pty       ? "\n"
                                           : "\r\n";
    struct writer writer = writer_for(model, out);
    uint64_t seed = 1;

    for (size_t done = 0, length; done < size; done += length + 1) {
        length = 40 + random_below(&seed, 39);
        buffer_append(&writer.message, prose + random_below(&seed, 50), length);
        buffer_append(&writer.message, line_end, strlen(line_end));
        end_piece(&writer, false);
    }
    end_piece(&writer, true);
}

void inputs_updates(const struct model *model, const char *term, size_t count, struct buffer *out)
{
    const char *cup = load_capability(term, "cup");
    struct writer writer = writer_for(model, out);
    uint64_t seed = 2;

    if (tigetstr("smcup"))
        buffer_printf(&writer.message, "%s", tigetstr("smcup"));
    while (count-- > 0) {
        int row = (int)random_below(&seed, AREA_ROWS), col = (int)random_below(&seed, AREA_COLS);

        for (const char *code = tiparm(cup, row, col); *code; code++)
            if (strncmp(code, "$<", 2) == 0 && strchr(code, '>'))
                code = strchr(code, '>'); /* a pty needs no padding */
            else
                buffer_append_byte(&writer.message, (uint8_t)*code);
        buffer_append(&writer.message, prose + random_below(&seed, 100), WORD_LENGTH);
        end_piece(&writer, false);
    }
    end_piece(&writer, true);
}
