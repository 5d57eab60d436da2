/* Runs commands on a pty whose other end only reads, and times them. */
#ifndef TESTS_BENCH_PROCESS_H
#define TESTS_BENCH_PROCESS_H

#include <sys/types.h>

#include "models/buffer.h"

struct process {
    pid_t pid;
    int fd;
};

/* Each tmux gets its own socket, so that it cannot connect to the previous server as that exits. */
#define TMUX "tmux -S tmux.$$ -f /dev/null -u new-session "

enum { NO_BYTE = -1 };

/* Starts a shell command in the current folder, on a pty of 80 columns and 40 rows. */
struct process process_start(const char *format, ...) PRINTF_LIKE(1, 2);
/* Reads until `byte` comes or `duration` has passed. Returns whether the byte came. */
bool process_read(struct process process, int byte, int64_t duration);
void process_type(struct process process, char key);
/* Reads until the command has exited. */
void process_finish(struct process process);
void process_stop(struct process process);
/* Returns the number in the field `name` of /proc/PID/status. */
long process_status(struct process process, const char *name);

/* Writes the bytes to a file, and frees them. */
void process_save(const char *path, struct buffer *bytes);
/* Seconds from the start of a command to its end. */
double process_time(const char *command);
double seconds_since(int64_t start);
double median(double *values, size_t count);

#endif
