/* The flags of the commands that open a session: run, serve and script. */
#ifndef CMD_SESSION_FLAGS_H
#define CMD_SESSION_FLAGS_H

#include "src/cmd/line_flags.h"
#include "src/session/session.h"

/* A command that takes these flags takes model_flags and line_flags too. */
extern const struct flag session_flags[];

/* Reads session_flags and line_flags. Exits with a message if they are wrong or conflict. */
struct session_settings session_flags_read(const struct args *args);

/* --log, as a name for --transcript. It is apart because `serve` has a --log of its own. */
extern const struct flag session_log_flags[];
void session_log_flags_read(const struct args *args, struct session_settings *settings);
/* Whether the --log that counts came from a profile, which `serve` and other commands may share. */
bool session_log_is_from_profile(const struct args *args);

#endif
