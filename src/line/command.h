/* What a user can ask of a session's line, from the menu, an attached window or a script. */
#ifndef LINE_COMMAND_H
#define LINE_COMMAND_H

/* Each command takes one string, which the comment describes. See session_command. */
enum line_command {
    LINE_SEND_TEXT,  /* a file, to be sent with CR for each line end */
    LINE_SEND_RAW,   /* a file, to be sent unaltered */
    LINE_TRANSFER,   /* a shell command, such as "sx file", to lend the line to */
    LINE_SET_SPEED,  /* a speed in bits per second */
    LINE_APPLY_HINT, /* ignored; does what the frame's hint suggests */
    LINE_COMMANDS
};

#endif
