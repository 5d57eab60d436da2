/* The flags of `vintty serve` that set up the embedded ssh server. */
#ifndef CMD_SSH_FLAGS_H
#define CMD_SSH_FLAGS_H

#include "src/cmd/args.h"
#include "src/ssh/listener.h"

extern const struct flag ssh_flags[];

/*
 * Fills in `settings` for the session called `session_name`. Returns false if --ssh is not given.
 * Exits with a message if a value is wrong, or if another of ssh_flags is given without --ssh.
 */
bool ssh_flags_read(const struct args *args, const char *session_name,
                    struct ssh_listener_settings *settings);

#endif
