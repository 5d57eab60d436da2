/* Parses, formats and resolves network addresses in the form that users write them. */
#include "src/line/address.h"

#include <netdb.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool parse_port(const char *text, long lowest, struct address *address, struct error *error)
{
    long port;

    if (!number_parse(text, 10, lowest, UINT16_MAX, &port))
        return error_set(error, "\"%s\" is not a port; give a number from 1 to 65535", text);
    address->port = (uint16_t)port;
    return true;
}

static bool set_host(struct address *address, const char *host, size_t length, struct error *error)
{
    if (length == 0 || length >= sizeof address->host)
        return error_set(error, "give a host of 1 to %d characters, as in localhost:2323",
                         ADDRESS_HOST_SIZE - 1);
    for (size_t i = 0; i < length; i++) {
        if (!ascii_printable((uint8_t)host[i]) || strchr(" /[]", host[i]))
            return error_set(error, "\"%.*s\" is not a host; write it as in localhost:2323",
                             (int)length, host);
    }
    snprintf(address->host, sizeof address->host, "%.*s", (int)length, host);
    return true;
}

/* Copies the host in `text` to `address`, and points `port` past the colon, or at NULL if none. */
static bool split(const char *text, struct address *address, const char **port, struct error *error)
{
    bool bracketed = text[0] == '[';
    const char *host = bracketed ? text + 1 : text;
    size_t length = strcspn(host, bracketed ? "]" : ":");
    const char *rest = host + length + (bracketed && host[length] == ']');

    *port = *rest == ':' ? rest + 1 : NULL;
    if (strstr(text, "://"))
        return error_set(error, "\"%s\" is a URL; give only HOST:PORT", text);
    if ((bracketed && host[length] != ']') || (*rest && !*port) || (*port && strchr(*port, ':')))
        return error_set(error, "cannot read \"%s\"; write an IPv6 address as in [::1]:2323", text);
    return set_host(address, host, length, error);
}

bool address_parse(const char *text, uint16_t default_port, struct address *address,
                   struct error *error)
{
    const char *port;

    *address = (struct address){.port = default_port};
    if (!split(text, address, &port, error))
        return false;
    if (!port && default_port == 0)
        return error_set(error, "\"%s\" lacks a host or a port; write HOST:PORT", text);
    return !port || parse_port(port, 1, address, error);
}

bool address_parse_local(const char *text, struct address *address, struct error *error)
{
    const char *port = text;

    *address = (struct address){0};
    if (strchr(text, ':') && !split(text, address, &port, error))
        return false;
    return parse_port(port ? port : "", 0, address, error);
}

void address_format(const struct address *address, char text[ADDRESS_TEXT_SIZE])
{
    snprintf(text, ADDRESS_TEXT_SIZE, strchr(address->host, ':') ? "[%s]:%u" : "%s:%u",
             *address->host ? address->host : "localhost", address->port);
}

static void add_endpoints(struct endpoints *found, const char *host, uint16_t port, int flags)
{
    struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = flags | AI_NUMERICSERV}, *list;
    char service[8];

    snprintf(service, sizeof service, "%u", port);
    found->error = getaddrinfo(host, service, &hints, &list);
    if (found->error)
        return;
    for (struct addrinfo *it = list; it && found->count < COUNT(found->at); it = it->ai_next) {
        struct endpoint *endpoint = &found->at[found->count++];

        endpoint->length = it->ai_addrlen;
        memcpy(&endpoint->storage, it->ai_addr, it->ai_addrlen);
    }
    freeaddrinfo(list);
}

struct endpoints address_look_up(const struct address *address, bool numeric_only)
{
    struct endpoints found = {0};
    bool all = strcmp(address->host, "*") == 0;

    if (all || !*address->host) {
        add_endpoints(&found, all ? "0.0.0.0" : "127.0.0.1", address->port, AI_NUMERICHOST);
        add_endpoints(&found, all ? "::" : "::1", address->port, AI_NUMERICHOST);
    } else {
        add_endpoints(&found, address->host, address->port, numeric_only ? AI_NUMERICHOST : 0);
    }
    return found;
}

struct address address_of(const struct endpoint *endpoint)
{
    struct address address = {0};
    char service[8] = "0";

    getnameinfo((const struct sockaddr *)&endpoint->storage, endpoint->length, address.host,
                sizeof address.host, service, sizeof service, NI_NUMERICHOST | NI_NUMERICSERV);
    address.port = (uint16_t)strtoul(service, NULL, 10);
    return address;
}
