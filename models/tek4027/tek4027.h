/* The state of a Tektronix 4027, and the functions that the files of its model share. */
#ifndef MODELS_TEK4027_TEK4027_H
#define MODELS_TEK4027_TEK4027_H

#include "models/demo.h"
#include "models/tek4027/parser.h"
#include "models/tek4027/scroll.h"
#include "models/tek4027/work.h"

enum {
    TEK_MAX_STOPS = 16,
    TEK_COLOURS = 8,
    TEK_PATTERNS = 120,
    TEK_FONTS = 32,
    TEK_FONT_CELLS = 128,
    TEK_RULINGS_FONT = 1,
    TEK_MAX_SEQUENCE = 16, /* the longest end-of-line string or prompt */
    TEK_MAX_TYPED = 256,
    TEK_SAMPLE_SIZE = 8192
};

enum tek_option {
    TEK_OPTION_CHARSET,
    TEK_OPTION_COMMAND_CHAR,
    TEK_OPTION_ECHO,
    TEK_OPTION_KEYS,
    TEK_OPTION_PLOT,
    TEK_OPTION_RULINGS
};

enum tek_charset { TEK_US, TEK_UK, TEK_SWEDISH };

enum tek_lamp { TEK_LAMP_INSERT, TEK_LAMP_TTY, TEK_LAMP_NUMERIC, TEK_LAMP_LOCKOUT };

/* Keys that act locally and cannot be programmed. Those with lamps are in tek_lamp's order. */
enum tek_local_key {
    TEK_KEY_ERASE = TEK_KEY_CODES,
    TEK_KEY_INSERT_MODE,
    TEK_KEY_TTY_LOCK,
    TEK_KEY_NUMERIC_LOCK,
    TEK_KEY_COMMAND_LOCKOUT,
    TEK_KEY_LEARN,
    TEK_KEY_STATUS,
    TEK_KEY_BREAK,
    TEK_KEY_FAST = 512 /* added to an arrow's code */
};

/* A position in pixels from the lower left corner of the graphic region. */
struct tek_point {
    int32_t x, y;
};

/* The graphic region: the rectangle of the workspace in which the host can draw. */
struct tek_region {
    bool defined;
    int row, rows, col, cols;
};

struct tek_colour {
    int hue, lightness, saturation;
    uint8_t levels[3]; /* the intensities of red, green and blue, each 0-3 */
};

struct tek_font {
    bool defined[TEK_FONT_CELLS];
    struct tek_tile cells[TEK_FONT_CELLS];
};

enum { TEK_STYLE_SOLID = 1, TEK_STYLE_LAST_DASHED = 8, TEK_STYLE_POINTS, TEK_STYLE_ERASE };

struct tek_graphics {
    struct tek_region region;
    struct tek_point beam; /* the current drawing position */
    int ink, outline_ink;  /* indexes into `inks` */
    int style;
    uint8_t string_visual; /* the visual attribute of text written by STRING */
    bool shrink;           /* scale coordinates by 5/8 */
    struct tek_colour map[TEK_COLOURS];
    /* An ink is what shapes are drawn with: the solid colours come first, then the patterns. */
    struct tek_tile inks[TEK_COLOURS + TEK_PATTERNS];
    struct tek_font *fonts[TEK_FONTS];
    struct tek_point path[TEK_MAX_PARAMETERS / 2]; /* the vertices of the shape being drawn */
    struct tek_crossings *crossings; /* work space for filling; all zeros between shapes */
};

/* The state of the decoder of Tektronix 4010 graphics. */
struct tek_plot {
    enum { TEK_ALPHA, TEK_VECTORS, TEK_POINTS } mode;
    bool after_escape, after_low_y, addressed;
    int high_y, low_y, high_x;
    bool automatic; /* the option `plot` made the region, and each new page makes it again */
    /*
     * The host's bytes from the first GS that was ignored, on this page, for want of a graphic
     * region. Setting the option `plot` draws them.
     */
    struct buffer missed;
};

struct tek_crosshair {
    bool shown;
    bool as_4010;            /* report in the 4010's format */
    int32_t reports;         /* the number of reports left to send, or 0 for no limit */
    bool inking, has_anchor; /* INK joins each reported point to the last one, `anchor` */
    struct tek_point anchor;
    int repeats; /* how often a held arrow key has repeated */
    int64_t last_move;
};

/* A short string that the host can set, such as the end-of-line string. */
struct tek_sequence {
    uint8_t bytes[TEK_MAX_SEQUENCE];
    size_t length;
};

/* The settings and state of communication with the host. */
struct tek_link {
    struct tek_sequence end_of_line, prompt, end_of_file;
    int separator; /* the character that SEND puts before each field, or 0 */
    bool local_echo, buffered;
    bool awaits_prompt;
    uint8_t recent_input[TEK_MAX_SEQUENCE]; /* the host's last bytes, to match with `prompt` */
    int delay;                              /* milliseconds to wait after a prompt */
    struct buffer queue;                    /* lines waiting to be sent in buffered mode */
    uint8_t typed[TEK_MAX_TYPED];           /* the line being edited in buffered mode */
    size_t typed_length;
    /* SYSTAT displays the settings below; they have no other effect. */
    int32_t baud[2];
    char parity, duplex, rss;
};

struct tek_keyboard {
    unsigned locks; /* a bit for each enum tek_lamp */
    bool locked, shows_status;
    int64_t break_until; /* a second press of BREAK before this time sends a break */
    enum { TEK_NOT_LEARNING, TEK_LEARN_KEY, TEK_LEARN_STRING } learning;
    int learned_key;
    uint8_t command[TEK_MAX_TYPED]; /* the command being typed, kept for backspacing */
    size_t command_length;
};

/* The first and the latest bytes from the host, which tek_advise examines. */
struct tek_sample {
    uint64_t total;
    uint8_t first[TEK_SAMPLE_SIZE], latest[TEK_SAMPLE_SIZE];
    bool was_command_char[128];
};

struct tek {
    struct model model;
    uint8_t command_char;
    struct tek_scroll *routes[TEK_SOURCES]; /* the scroll that each source writes to */
    bool snoopy, snooped_return, form, ignores_delete;
    int stops[TEK_MAX_STOPS], stop_count; /* tab stops in ascending order, without column 0 */
    int left_margin, right_margin;
    struct tek_plot plot;
    struct tek_crosshair crosshair;
    struct tek_link link;
    struct tek_keyboard keyboard;

    struct buffer definitions[TEK_KEY_CODES]; /* the string of each programmed key or macro */
    bool expanding[TEK_KEY_CODES];            /* prevents a definition from expanding itself */
    int depth;                                /* the number of nested expansions in progress */
    uint64_t expansion_end; /* the value of `model.work` at which the expansions are cut short */
    bool cut_short;         /* an expansion was cut short since the workspace was erased */

    struct tek_scroll workspace, monitor;
    struct tek_graphics graphics;
    struct tek_sample sample;
    struct tek_parser parsers[TEK_SOURCES];
};

static inline bool tek_has_workspace(const struct tek *tek)
{
    return tek->workspace.height > 0;
}

/* Returns whether `scroll` is subject to the rules of form fillout mode. */
static inline bool tek_in_form(const struct tek *tek, const struct tek_scroll *scroll)
{
    return tek->form && scroll == &tek->workspace;
}

/* receive.c: sorts bytes and keys into text and commands. */
void tek_receive(struct model *model, const uint8_t *bytes, size_t length);
/* Handles a typed code as text or as part of a command, without expanding it. */
void tek_receive_key(struct tek *tek, uint8_t code);
/* Processes the definition of a key or macro as input from `source`. */
void tek_receive_expand(struct tek *tek, enum tek_source source, int key);
/* Processes the host's earlier bytes again, without sending or ringing anything. */
void tek_receive_again(struct tek *tek, const uint8_t *bytes, size_t length);
tek_handler tek_receive_learn, tek_receive_macro, tek_receive_clear;

/* screen.c: writes characters and obeys control codes in a scroll. */
/*
 * Writes a run of the host's printable characters, and returns how many it consumed. The first byte
 * must be printable, and must not be the command character.
 */
size_t tek_screen_put_run(struct tek *tek, const uint8_t *bytes, size_t length);
void tek_screen_put(struct tek_scroll *scroll, uint8_t code);
/* Writes a character in the scroll that `source` is routed to, obeying any form. */
void tek_screen_character(struct tek *tek, enum tek_source source, uint8_t code);
/* Obeys a control code. Returns a description of the code, or NULL if the 4027 ignores it. */
const char *tek_screen_control(struct tek *tek, struct tek_scroll *scroll, uint8_t code);
/* Writes a code in the monitor. A CR starts a new row. */
void tek_screen_echo(struct tek *tek, uint8_t code);
/* Moves the monitor's cursor back one cell, and blanks that cell. */
void tek_screen_unecho(struct tek *tek);

/* edit.c: the cursor, rolling and editing. */
void tek_edit_next_stop(struct tek *tek, struct tek_scroll *scroll, int count);
tek_handler tek_edit_jump, tek_edit_home, tek_edit_up, tek_edit_down, tek_edit_right, tek_edit_left,
    tek_edit_tab, tek_edit_backtab, tek_edit_roll_up, tek_edit_roll_down, tek_edit_erase,
    tek_edit_delete_characters, tek_edit_insert_characters, tek_edit_delete_lines,
    tek_edit_insert_lines, tek_edit_erase_and_skip, tek_edit_rule_across, tek_edit_rule_down;

/* setup.c: the split of the screen, and settings. */
/* Divides the screen between the workspace and the monitor, and erases both. */
void tek_setup_split(struct tek *tek, int workspace_rows);
/* Gives the monitor a row if the option `plot` has left it none. */
void tek_setup_show_monitor(struct tek *tek);
void tek_setup_use_command_char(struct tek *tek, uint8_t code);
tek_handler tek_setup_workspace, tek_setup_monitor, tek_setup_command, tek_setup_stops,
    tek_setup_margins, tek_setup_bell, tek_setup_snoopy, tek_setup_pad, tek_setup_systat;

/* form.c: attributes, and the fields of a form. */
struct tek_field {
    int row, from, to;
    enum tek_logical logical;
};
/* Returns the field that contains a cell of the workspace. */
struct tek_field tek_form_field(const struct tek *tek, int row, int col);
/*
 * Stores the cursor's field in `field`, and returns whether it is unprotected. If it is, and
 * `source` is the keyboard, the field is marked as modified.
 */
bool tek_form_begin_edit(struct tek *tek, enum tek_source source, struct tek_field *field);
/*
 * Moves the cursor to the first unprotected field that starts at or after `row` and `col`, wrapping
 * at the end of the form. Returns false if none is found.
 */
bool tek_form_seek(struct tek *tek, int row, int col);
void tek_form_tab(struct tek *tek, int count);
void tek_form_backtab(struct tek *tek, int count);
void tek_form_put(struct tek *tek, enum tek_source source, uint8_t code);
void tek_form_erase(struct tek *tek);
/* Appends to `text` the ATTRIBUTE command that would create `mark`. */
void tek_form_format_mark(const struct tek *tek, const struct tek_mark *mark, struct buffer *text);
tek_handler tek_form_attribute, tek_form_fillout;

/* palette.c: the colour map, inks and fonts. */
void tek_palette_init(struct tek_graphics *graphics);
uint32_t tek_palette_rgb(const struct tek_colour *colour);
/* Returns the index in `inks` of a Cn or Pn parameter, or -1 if n is out of range. */
int tek_palette_ink(struct tek_parameter parameter);
tek_handler tek_palette_map, tek_palette_remap, tek_palette_mix, tek_palette_colour,
    tek_palette_pattern, tek_palette_symbol, tek_palette_font, tek_palette_release_font;

/* raster.c: draws and reads pixels. These functions require a graphic region. */
void tek_raster_stroke(struct tek *tek, const struct tek_point *path, int count, bool closed,
                       int ink, int style);
void tek_raster_fill(struct tek *tek, const struct tek_point *path, int count, int ink);
/*
 * Finds the workspace's cell that is under `point`. If `point` is outside the region, it finds the
 * nearest cell and returns false.
 */
bool tek_raster_locate(const struct tek_region *region, struct tek_point point, int *row, int *col);
/* Returns the point within the region that is nearest to `point`. */
struct tek_point tek_raster_nearest(const struct tek_region *region, struct tek_point point);
/* Returns the colour number of the pixel at `point`. */
int tek_raster_colour(const struct tek *tek, struct tek_point point);

/* graphics.c: the drawing commands. */
/* Returns `coordinate`, scaled by 5/8 if SHRINK is on. */
int64_t tek_graphics_scale(const struct tek *tek, int64_t coordinate);
/* Draws a vector in the current ink and style, without moving the beam. */
void tek_graphics_join(struct tek *tek, struct tek_point from, struct tek_point to);
bool tek_graphics_erase(struct tek *tek, int ink);
/* Makes the region undefined, and ends crosshair input and 4010 graphics. */
void tek_graphics_drop_region(struct tek *tek);
tek_handler tek_graphics_region, tek_graphics_vector, tek_graphics_relative_vector,
    tek_graphics_polygon, tek_graphics_relative_polygon, tek_graphics_circle, tek_graphics_pie,
    tek_graphics_line, tek_graphics_string, tek_graphics_shrink;

/* plot.c: Tektronix 4010 graphics. */
/* Handles `code` if it is part of 4010 graphics, and returns whether it was. */
bool tek_plot_code(struct tek *tek, uint8_t code);
/* Returns to text mode. If an address was received, the cursor moves to the beam's cell. */
void tek_plot_leave(struct tek *tek);
/* Adds the host's bytes to `plot.missed`, up to a limit. */
void tek_plot_keep(struct tek *tek, const uint8_t *bytes, size_t length);
/* Prepares the screen for 4010 graphics, and draws the plot that was missed, if there is one. */
void tek_plot_switch_on(struct tek *tek);

/* crosshair.c: graphic input. */
/* Shows the crosshair for `reports` reports (0 for no limit). Fails if there is no region. */
bool tek_crosshair_show(struct tek *tek, int32_t reports, bool as_4010);
/* Moves the crosshair if `key` is an arrow key, and returns whether it was. */
bool tek_crosshair_move(struct tek *tek, int key);
void tek_crosshair_report(struct tek *tek, uint8_t key);
void tek_point(struct model *model, int x, int y);
struct crosshair tek_crosshair_on_screen(const struct tek *tek);
tek_handler tek_crosshair_enable, tek_crosshair_disable, tek_crosshair_toggle, tek_crosshair_ink;

/* send.c: transmission to the host, and buffered mode. */
void tek_send_init(struct tek_link *link);
/* Sends bytes at once, even in buffered mode. `ends_line` appends the end-of-line string. */
void tek_send_bytes(struct tek *tek, const void *bytes, size_t length, bool ends_line);
/* Sends a line, or in buffered mode queues it. */
void tek_send_line(struct tek *tek, const void *bytes, size_t length);
/* Sends a typed character, or in buffered mode adds it to the line being edited. */
void tek_send_typed(struct tek *tek, uint8_t code);
/* Looks for the prompt in the host's text, one code at a time; a match releases the next line. */
void tek_send_match_prompt(struct tek *tek, uint8_t code);
void tek_timeout(struct model *model);
tek_handler tek_send_set_end_of_line, tek_send_set_end_of_file, tek_send_set_prompt,
    tek_send_set_field, tek_send_set_echo, tek_send_set_buffered, tek_send_set_delay,
    tek_send_set_baud, tek_send_set_parity, tek_send_set_duplex, tek_send_set_rss;

/* report.c: the formats of the terminal's reports. */
void tek_report_crosshair(struct tek *tek, uint8_t key, bool last);
void tek_report_crosshair_4010(struct tek *tek, uint8_t key);
size_t tek_explain_sent(const struct model *model, const uint8_t *bytes, size_t length,
                        char *meaning, size_t size);
tek_handler tek_report_answer, tek_report_send;

/* keyboard.c: the actions of the keys. */
void tek_type_character(struct model *model, uint32_t codepoint);
bool tek_can_type(const int32_t *options, uint32_t codepoint);
void tek_press(struct model *model, const struct model_key *key);
/* Performs the action that a function key has when it is not programmed. */
void tek_keyboard_default(struct tek *tek, enum tek_source source, int key);
/* Programs the keys that vintty's terminfo entries list, or clears their definitions. */
void tek_keyboard_preset(struct tek *tek, bool programmed);

/* draw.c: makes a frame of the screen. */
void tek_draw(const struct model *model, struct frame *frame);
/* Returns the Unicode glyph of an ASCII code in the selected national character set. */
uint32_t tek_draw_glyph(const int32_t *options, uint8_t code);
/* Returns the glyph of a character or a ruling in `font`, if the host has not defined its cell. */
uint32_t tek_draw_font_glyph(const struct tek *tek, uint8_t code, uint8_t font);

/* advice.c: suggests options that would suit the input. */
void tek_advice_sample(struct tek_sample *sample, const uint8_t *bytes, size_t length);
bool tek_advise(const struct model *model, char *advice, size_t size);

/* demo.c: the scenes of the demonstration. */
enum { TEK_SCENE_COUNT = 8 };
extern const struct demo_scene tek_scenes[TEK_SCENE_COUNT];

#endif
