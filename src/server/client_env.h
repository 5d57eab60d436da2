/* Chooses a terminal type and a locale for an ssh viewer, whose environment is untrusted. */
#ifndef SERVER_CLIENT_ENV_H
#define SERVER_CLIENT_ENV_H

/*
 * Keeps TERM if it is a plain name that ncurses can use, and otherwise removes it.
 * Sets the locale to UTF-8 or to C, as LC_ALL, LC_CTYPE or LANG suggests. No value from the client
 * is ever used as a path.
 */
void client_env_prepare(void);

#endif
