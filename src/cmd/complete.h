/* Shell completion, from the tables of the commands and the models. */
#ifndef CMD_COMPLETE_H
#define CMD_COMPLETE_H

/*
 * `words` is the command line so far, ended by NULL. Prints each completion of its last word on a
 * line.
 */
void complete_words(char *const *words);

#endif
