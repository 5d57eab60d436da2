#include "models/driver.h"

#include <stdlib.h>
#include <string.h>

static void pass_out(struct driver *driver, const uint8_t *text, size_t length)
{
    if (length > 0)
        driver->sink.send(driver->sink.context, text, length);
}

static void pass_in(struct driver *driver, const uint8_t *bytes, size_t length)
{
    driver->sink.deliver(driver->sink.context, bytes, length);
}

static const struct driver_type pass_through = {
    .size = sizeof(struct driver),
    .message_limit = SIZE_MAX,
    .write = pass_out,
    .receive = pass_in,
};

struct driver *driver_new(const struct model *terminal, struct driver_sink sink)
{
    const struct driver_type *type =
        terminal->type->driver ? terminal->type->driver : &pass_through;
    struct driver *driver = must_calloc(1, type->size);

    *driver = (struct driver){.type = type, .sink = sink, .deadline = NEVER};
    memcpy(driver->options, terminal->options, sizeof driver->options);
    if (type->start)
        type->start(driver);
    return driver;
}

void driver_free(struct driver *driver)
{
    free(driver);
}

void driver_write(struct driver *driver, const void *text, size_t length)
{
    driver->type->write(driver, length ? text : "", min_size(length, driver->type->message_limit));
}

void driver_receive(struct driver *driver, const void *bytes, size_t length)
{
    if (length > 0)
        driver->type->receive(driver, bytes, length);
}

void driver_advance(struct driver *driver, int64_t now)
{
    if (now > driver->now)
        driver->now = now;
    if (driver->deadline <= driver->now) {
        driver->deadline = NEVER;
        driver->type->timeout(driver);
    }
}
