/* Parses, formats and resolves network addresses in the form that users write them. */
#ifndef LINE_ADDRESS_H
#define LINE_ADDRESS_H

#include <sys/socket.h>

#include "models/util.h"

enum { ADDRESS_HOST_SIZE = 256, ADDRESS_TEXT_SIZE = ADDRESS_HOST_SIZE + 8, ADDRESS_MAX_FOUND = 8 };

struct address {
    char host[ADDRESS_HOST_SIZE]; /* without brackets; to listen, "" is loopback and "*" is all */
    uint16_t port;
};

/* One socket address, as connect and bind take it. */
struct endpoint {
    struct sockaddr_storage storage;
    socklen_t length;
};

/* The socket addresses that a name resolves to, in the order in which to try them. */
struct endpoints {
    struct endpoint at[ADDRESS_MAX_FOUND];
    size_t count;
    int error; /* the code for gai_strerror, if `count` is 0 */
};

/*
 * Parses HOST:PORT, with an IPv6 address in brackets. The port may be left out unless
 * `default_port` is 0.
 */
bool address_parse(const char *text, uint16_t default_port, struct address *address,
                   struct error *error);
/* Parses [ADDR:]PORT, an address to listen on. Port 0 asks for any free port. */
bool address_parse_local(const char *text, struct address *address, struct error *error);
void address_format(const struct address *address, char text[ADDRESS_TEXT_SIZE]);

/* Resolves `address`. Unless `numeric_only` is set, this blocks until the name service answers. */
struct endpoints address_look_up(const struct address *address, bool numeric_only);
/* Converts a socket address to a numeric host and port. */
struct address address_of(const struct endpoint *endpoint);

#endif
