/* Fuzzes the messages that a client sends to the server. */
#include <stdlib.h>

#include "models/registry.h"
#include "src/server/log.h"
#include "src/server/protocol.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct model *model = model_new(registry_at(size % 8));
    enum role role = ROLE_NONE;
    char quoted[LOG_QUOTE_SIZE];
    struct buffer in = {0};
    struct request request;
    struct wire message;

    buffer_append(&in, data, size);
    while (wire_take(&in, PROTOCOL_REQUEST_LIMIT, &message) == WIRE_MESSAGE &&
           protocol_read_request(&message, &request) && protocol_allows(role, &request)) {
        if (request.kind == MESSAGE_HELLO)
            role = request.role;
        if (request.kind == MESSAGE_HELLO || request.kind == MESSAGE_COMMAND)
            log_quote(request.text, quoted);
        /* Resizing the largest screen over and over is slow, and finds nothing. */
        if (request.kind == MESSAGE_ACTION && model->rows * model->cols < 20000)
            model_act(model, request.action);
        if (model->modem != MODEM_ALL || (model->used && role < ROLE_WRITER))
            abort();
    }
    buffer_free(&in);
    model_free(model);
    return 0;
}
