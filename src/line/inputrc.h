/* Settings for readline, which assumes an ANSI terminal whatever TERM says. */
#ifndef LINE_INPUTRC_H
#define LINE_INPUTRC_H

#include <stdint.h>

/* Opens an empty anonymous file, to be kept open while the program runs. Returns -1 on failure. */
int inputrc_open(void);
/*
 * Writes the settings to `fd`, from inputrc_open, and points INPUTRC at that file. It is called in
 * the child once TERM is set, and does nothing if TERM names an ANSI terminal.
 */
void inputrc_export(int fd, uint8_t erase_code);

#endif
