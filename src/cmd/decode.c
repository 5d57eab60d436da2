/* vintty decode: lists the codes in a capture, with their meanings. */
#include <errno.h>
#include <inttypes.h>
#include <string.h>

#include "models/registry.h"
#include "src/base/fail.h"
#include "src/cmd/dispatch.h"
#include "src/cmd/source_flags.h"
#include "src/replay/decode.h"

static void warn_of_ansi(const struct model *model, uint64_t count)
{
    warn_user("the host sent %" PRIu64 " ANSI sequence%s, but the %s is not ANSI; set TERM=%s "
              "there, or try -m %s",
              count, count == 1 ? "" : "s", model->type->name, model_describe_host(model).term,
              registry_reference()->name);
}

static int decode(const struct args *args)
{
    struct source source;
    struct error error;

    args_open_source(args, &source, false);
    uint64_t ansi_count = decode_source(&source, stdout);
    if (fflush(stdout) != 0 || ferror(stdout))
        die(STATUS_BROKEN, "cannot write to standard output: %s", strerror(errno));
    if (!source_check(&source, &error))
        args_exit(args, &error);
    source_warn(&source);
    if (ansi_count > 0)
        warn_of_ansi(source.model, ansi_count);
    source_close(&source);
    return STATUS_OK;
}

const struct command decode_command = {
    .name = "decode",
    .usage = "[-m MODEL] [-o NAME=VALUE]... [FILE]",
    .summary = "Explain a capture code by code",
    .flags = {model_flags, source_flags},
    .max_operands = 1,
    .run = decode,
};
