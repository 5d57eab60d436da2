/* Runs commands on a pty whose other end only reads, and times them. */
#ifndef TESTS_BENCH_PROCESS_H
#define TESTS_BENCH_PROCESS_H

#include <sys/types.h>

#include "models/buffer.h"

struct rig {
    pid_t pid;
    int fd;
};

/* The command replaces a shell, in the current folder and a window of 80 by 40. */
struct rig rig_start(const char *format, ...) PRINTF_LIKE(1, 2);
/* Reads until that byte comes, or for that long. Returns whether it came. */
bool rig_read(struct rig rig, int byte, int64_t duration);
void rig_type(struct rig rig, char key);
/* Reads until the command has exited. */
void rig_finish(struct rig rig);
void rig_stop(struct rig rig);
/* A number from /proc/PID/status. */
long rig_status(struct rig rig, const char *name);

/* Writes the bytes to a file, and frees them. */
void rig_save(const char *path, struct buffer *bytes);
/* Seconds from the start of a command to its end. */
double rig_time(const char *command);
double seconds_since(int64_t start);
double median(double *values, size_t count);

#endif
