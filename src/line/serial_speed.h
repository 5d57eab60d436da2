/*
 * Speeds that termios has no code for. Linux sets them through termios2, whose header cannot be
 * included together with <termios.h>.
 */
#ifndef LINE_SERIAL_SPEED_H
#define LINE_SERIAL_SPEED_H

/* Asks the driver of the tty `fd` for `speed`, in bits per second. It may choose another. */
void serial_speed_set(int fd, long speed);
/* Returns the speed that the driver has chosen, or 0 on a system that cannot tell. */
long serial_speed_get(int fd);

#endif
