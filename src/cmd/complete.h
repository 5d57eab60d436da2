/* Shell completion, from the tables of the commands and the models. */
#ifndef CMD_COMPLETE_H
#define CMD_COMPLETE_H

/* Prints what the last of the words, which a NULL ends, could become; one choice a line. */
void complete_words(char *const *words);

#endif
