/* The terminal of someone who comes by ssh, known only by what the client claims. */
#ifndef SERVER_CLIENT_ENV_H
#define SERVER_CLIENT_ENV_H

/* Turns TERM and the locale's variables into a terminal type and a locale that are safe to use. */
void client_env_prepare(void);

#endif
