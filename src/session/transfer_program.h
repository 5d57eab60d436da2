/*
 * A file transfer program, such as sx or gkermit, as a child process. Its standard input and output
 * are a socket, which unlike a pty loses nothing when the program flushes it on exit. One line of
 * its standard error is kept, as printable ASCII, to explain a failure.
 */
#ifndef SESSION_TRANSFER_PROGRAM_H
#define SESSION_TRANSFER_PROGRAM_H

#include "src/base/loop.h"

struct transfer_program;

/*
 * Runs `command` through the shell, in `directory` unless that is NULL. The loop calls `changed`
 * when the program may have read, written or exited.
 */
struct transfer_program *transfer_program_start(const char *command, const char *directory,
                                                struct loop *loop, void (*changed)(void *context),
                                                void *context, struct error *error);
/* Kills the program and its children if they are still running, and frees `program`. */
void transfer_program_free(struct transfer_program *program);

/* Queues bytes for the program's input. The caller bounds the queue by transfer_program_backlog. */
void transfer_program_write(struct transfer_program *program, const uint8_t *bytes, size_t length);
size_t transfer_program_backlog(const struct transfer_program *program);
/* Ends the program's input, once it has all that is queued. */
void transfer_program_end_input(struct transfer_program *program);
/*
 * Reads the program's output, and returns its length, or 0 if there is none at present. Only after
 * it has returned 0 does new output cause a call of `changed`.
 */
size_t transfer_program_read(struct transfer_program *program, uint8_t *bytes, size_t size);
/* After the program has exited, takes back input that it did not read. Returns 0 at the end. */
size_t transfer_program_take_back(struct transfer_program *program, uint8_t *bytes, size_t size);

/* Asks the program to stop, which gives it the chance to remove a partial file. */
void transfer_program_interrupt(struct transfer_program *program);
/* Blocks until the program and its children have exited, for `timeout` at most. */
void transfer_program_wait(struct transfer_program *program, int64_t timeout);
/* The exit status, as a shell would give it, or -1 while the program runs. */
int transfer_program_status(const struct transfer_program *program);
/* Its last line of standard error of the form "name: cause", or else its last of all; or "". */
const char *transfer_program_message(const struct transfer_program *program);

#endif
