/* Network addresses as users write them. */
#ifndef LINE_ADDRESS_H
#define LINE_ADDRESS_H

#include <sys/socket.h>

#include "models/util.h"

enum { ADDRESS_HOST_SIZE = 256, ADDRESS_TEXT_SIZE = ADDRESS_HOST_SIZE + 8, ADDRESS_MAX_FOUND = 8 };

struct address {
    char host[ADDRESS_HOST_SIZE]; /* without brackets; to listen, "" is loopback and "*" is all */
    uint16_t port;
};

struct endpoint {
    struct sockaddr_storage storage;
    socklen_t length;
};

/* What an address stands for, best first. */
struct endpoints {
    struct endpoint at[ADDRESS_MAX_FOUND];
    size_t count;
    int error; /* for gai_strerror, if there are none */
};

/* HOST:PORT, with an IPv6 address in brackets. The port may be left out if there is a default. */
bool address_parse(const char *text, uint16_t default_port, struct address *address,
                   struct error *error);
/* [ADDR:]PORT. Port 0 asks for any that is free. */
bool address_parse_local(const char *text, struct address *address, struct error *error);
void address_format(const struct address *address, char text[ADDRESS_TEXT_SIZE]);

/* Blocks for as long as the name service takes, unless only numeric addresses are allowed. */
struct endpoints address_look_up(const struct address *address, bool numeric_only);
struct address address_of(const struct endpoint *endpoint);

#endif
