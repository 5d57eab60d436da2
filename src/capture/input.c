#include "src/capture/input.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "src/base/fail.h"

/* The size of one read. It is small, so that the bytes are still in the CPU cache for the model. */
enum { READ_SIZE = 64 << 10 };

void input_start(struct input *input, int fd)
{
    uint8_t *storage = xreallocarray(NULL, INPUT_WINDOW, 1);

    *input = (struct input){.bytes = storage, .fd = fd, .storage = storage};
}

void input_free(struct input *input)
{
    free(input->storage);
}

static void read_more(struct input *input)
{
    size_t room = min_size(READ_SIZE, INPUT_WINDOW - input->length);

    if (input->bytes != input->storage)
        input->bytes = memmove(input->storage, input->bytes, input->length);
    ssize_t count = read(input->fd, input->storage + input->length, room);
    if (count > 0) {
        input->length += (size_t)count;
    } else if (count < 0 && errno == EAGAIN) {
        poll(&(struct pollfd){.fd = input->fd, .events = POLLIN}, 1, -1);
    } else if (count == 0 || errno != EINTR) {
        input->ended = true;
        input->failure = count == 0 ? 0 : errno;
    }
}

bool input_need(struct input *input, size_t length)
{
    while (input->length < min_size(length, INPUT_WINDOW) && !input->ended)
        read_more(input);
    return input->length >= length;
}

bool input_matches(struct input *input, size_t at, const char *text)
{
    for (; *text; text++, at++)
        if (!input_need(input, at + 1) || input->bytes[at] != (uint8_t)*text)
            return false;
    return true;
}

const uint8_t *input_take(struct input *input, size_t length)
{
    const uint8_t *taken = input->bytes;

    input->bytes += length;
    input->length -= length;
    input->offset += length;
    return taken;
}
