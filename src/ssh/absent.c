/* Takes the place of the ssh server in a build without libssh. No listener ever opens. */
#include "src/ssh/listener.h"

struct ssh_listener *ssh_listener_open(const struct ssh_listener_settings *settings,
                                       struct loop *loop, struct error *error)
{
    (void)loop;
    error_set_setting(error, "ssh",
                      "this vintty was built without libssh; install libssh 0.9 or later and build "
                      "it again, or log in with ssh and run `vintty attach %s`",
                      settings->session_name);
    return NULL;
}

void ssh_listener_announce(const struct ssh_listener *listener)
{
    (void)listener;
}

void ssh_listener_stop_accepting(struct ssh_listener *listener)
{
    (void)listener;
}

bool ssh_listener_has_connections(const struct ssh_listener *listener)
{
    (void)listener;
    return false;
}

void ssh_listener_close(struct ssh_listener *listener)
{
    (void)listener;
}
