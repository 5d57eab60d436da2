/* Settings for readline, which assumes an ANSI terminal whatever TERM says. */
#ifndef LINE_INPUTRC_H
#define LINE_INPUTRC_H

#include <stdint.h>

/* An empty file with no name, to keep open while the program runs; -1 if there can be none. */
int inputrc_open(void);
/* For a child whose TERM is set: unless that is ANSI, fills the file and points INPUTRC at it. */
void inputrc_export(int fd, uint8_t erase_code);

#endif
