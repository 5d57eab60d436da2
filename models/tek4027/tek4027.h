/* The state of a Tektronix 4027, and what the parts of its model offer one another. */
#ifndef MODELS_TEK4027_TEK4027_H
#define MODELS_TEK4027_TEK4027_H

#include "models/demo.h"
#include "models/tek4027/budget.h"
#include "models/tek4027/parser.h"
#include "models/tek4027/scroll.h"

enum {
    TEK_MAX_STOPS = 16,
    TEK_COLOURS = 8,
    TEK_PATTERNS = 120,
    TEK_FONTS = 32,
    TEK_FONT_CELLS = 128,
    TEK_RULINGS_FONT = 1,
    TEK_MAX_SEQUENCE = 16, /* the length of an end-of-line string or a prompt */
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

/* The keys that have no code. Those with lamps are in the order of the lamps. */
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

struct tek_point {
    int32_t x, y;
};

struct tek_region {
    bool defined;
    int row, rows, col, cols;
};

struct tek_colour {
    int hue, lightness, saturation;
    uint8_t levels[3]; /* of red, green and blue, 0-3 */
};

struct tek_font {
    bool defined[TEK_FONT_CELLS];
    struct tek_tile cells[TEK_FONT_CELLS];
};

enum { TEK_STYLE_SOLID = 1, TEK_STYLE_LAST_DASHED = 8, TEK_STYLE_POINTS, TEK_STYLE_ERASE };

struct tek_graphics {
    struct tek_region region;
    struct tek_point beam;
    int ink, outline_ink; /* places in `inks` */
    int style;
    uint8_t string_visual;
    bool shrink;
    struct tek_colour map[TEK_COLOURS];
    struct tek_tile inks[TEK_COLOURS + TEK_PATTERNS];
    struct tek_font *fonts[TEK_FONTS];
    struct tek_point path[TEK_MAX_PARAMETERS / 2];
    struct tek_crossings *crossings; /* for filling; all zeros between shapes */
};

/* 4010-style input. */
struct tek_plot {
    enum { TEK_ALPHA, TEK_VECTORS, TEK_POINTS } mode;
    bool after_escape, after_low_y, addressed;
    int high_y, low_y, high_x;
    bool missed; /* a GS came while there was no region */
};

struct tek_crosshair {
    bool shown;
    bool as_4010;
    int32_t reports; /* still to come; 0 for no end */
    bool inking, has_anchor;
    struct tek_point anchor;
    int repeats; /* of an arrow that is held down */
    int64_t last_move;
};

struct tek_sequence {
    uint8_t bytes[TEK_MAX_SEQUENCE];
    size_t length;
};

struct tek_link {
    struct tek_sequence end_of_line, prompt, end_of_file;
    int separator; /* of fields, or 0 */
    bool local_echo, buffered;
    bool awaits_prompt;
    uint8_t recent_input[TEK_MAX_SEQUENCE]; /* the newest is last */
    int delay;                              /* in milliseconds */
    struct buffer queue;
    uint8_t typed[TEK_MAX_TYPED]; /* the line being edited in buffered mode */
    size_t typed_length;
    /* These are only shown by SYSTAT. */
    int32_t baud[2];
    char parity, duplex, rss;
};

struct tek_keyboard {
    unsigned locks; /* a bit for each lamp */
    bool locked, shows_status;
    int64_t break_until; /* a second BREAK before then sends one */
    enum { TEK_NOT_LEARNING, TEK_LEARN_KEY, TEK_LEARN_STRING } learning;
    int learned_key;
    uint8_t command[TEK_MAX_TYPED]; /* as typed so far, for correcting it */
    size_t command_length;
};

/* The first and the latest of the host's bytes. */
struct tek_sample {
    uint64_t total;
    uint8_t first[TEK_SAMPLE_SIZE], latest[TEK_SAMPLE_SIZE];
    bool was_command_char[128];
};

struct tek {
    struct model model;
    uint8_t command_char;
    struct tek_scroll *routes[TEK_SOURCES];
    bool snoopy, snooped_return, form, ignores_delete;
    int stops[TEK_MAX_STOPS], stop_count; /* ascending, and past column 0 */
    int left_margin, right_margin;
    struct tek_budget budget;
    uint64_t refusals_before; /* the present picture began */
    struct tek_plot plot;
    struct tek_crosshair crosshair;
    struct tek_link link;
    struct tek_keyboard keyboard;

    struct buffer definitions[TEK_KEY_CODES];
    bool expanding[TEK_KEY_CODES];
    int depth;       /* of expansions */
    size_t expanded; /* bytes since the outermost began */

    struct tek_scroll workspace, monitor;
    struct tek_graphics graphics;
    struct tek_sample sample;
    struct tek_parser parsers[TEK_SOURCES];
};

static inline bool tek_has_workspace(const struct tek *tek)
{
    return tek->workspace.height > 0;
}

static inline bool tek_in_form(const struct tek *tek, const struct tek_scroll *scroll)
{
    return tek->form && scroll == &tek->workspace;
}

/* input.c: bytes and keys become text and commands. */
void tek_receive(struct model *model, const uint8_t *bytes, size_t length);
void tek_receive_key(struct tek *tek, uint8_t code);
void tek_receive_expand(struct tek *tek, enum tek_source source, int key);
tek_handler tek_receive_learn, tek_receive_macro, tek_receive_clear;

/* text.c: characters and control codes in a scroll. */
size_t tek_screen_put_run(struct tek *tek, const uint8_t *bytes, size_t length);
void tek_screen_put(struct tek_scroll *scroll, uint8_t code);
void tek_screen_character(struct tek *tek, enum tek_source source, uint8_t code);
/* Returns its meaning, or NULL if it has none. */
const char *tek_screen_control(struct tek *tek, struct tek_scroll *scroll, uint8_t code);
/* Shows a code in the monitor; a CR starts a new line. */
void tek_screen_echo(struct tek *tek, uint8_t code);
void tek_screen_unecho(struct tek *tek);

/* edit.c: the cursor, rolling and editing. */
void tek_edit_next_stop(struct tek *tek, struct tek_scroll *scroll, int count);
tek_handler tek_edit_jump, tek_edit_home, tek_edit_up, tek_edit_down, tek_edit_right, tek_edit_left,
    tek_edit_tab, tek_edit_backtab, tek_edit_roll_up, tek_edit_roll_down, tek_edit_erase,
    tek_edit_delete_characters, tek_edit_insert_characters, tek_edit_delete_lines,
    tek_edit_insert_lines, tek_edit_erase_and_skip, tek_edit_rule_across, tek_edit_rule_down;

/* setup.c: the split of the screen, and settings. */
void tek_setup_split(struct tek *tek, int workspace_rows);
void tek_setup_use_command_char(struct tek *tek, uint8_t code);
tek_handler tek_setup_workspace, tek_setup_monitor, tek_setup_command, tek_setup_stops,
    tek_setup_margins, tek_setup_bell, tek_setup_snoopy, tek_setup_pad, tek_setup_systat;

/* form.c: attributes, and the fields of a form. */
struct tek_field {
    int row, from, to;
    enum tek_logical logical;
};
struct tek_field tek_form_field(const struct tek *tek, int row, int col);
/* The cursor's field, if it may be changed; a key marks it as modified. */
bool tek_form_begin_edit(struct tek *tek, enum tek_source source, struct tek_field *field);
/* Goes to the first unprotected field that starts at or after a place, wrapping round. */
bool tek_form_seek(struct tek *tek, int row, int col);
void tek_form_tab(struct tek *tek, int count);
void tek_form_backtab(struct tek *tek, int count);
void tek_form_put(struct tek *tek, enum tek_source source, uint8_t code);
bool tek_form_erase(struct tek *tek);
/* Appends the ATTRIBUTE command that would place a marker. */
void tek_form_format_mark(const struct tek *tek, const struct tek_mark *mark, struct buffer *text);
tek_handler tek_form_attribute, tek_form_fillout;

/* palette.c: the colour map, inks and fonts. */
void tek_palette_init(struct tek_graphics *graphics);
uint32_t tek_palette_rgb(const struct tek_colour *colour);
/* The place in `inks` of a Cn or Pn, or -1. */
int tek_palette_ink(struct tek_parameter parameter);
tek_handler tek_palette_map, tek_palette_remap, tek_palette_mix, tek_palette_colour,
    tek_palette_pattern, tek_palette_symbol, tek_palette_font, tek_palette_release_font;

/* canvas.c: pixels in the region, which must be defined. */
void tek_raster_stroke(struct tek *tek, const struct tek_point *path, int count, bool closed,
                       int ink, int style);
void tek_raster_fill(struct tek *tek, const struct tek_point *path, int count, int ink);
/* The workspace's line and column under a point; false if that is outside the region. */
bool tek_raster_locate(const struct tek_region *region, struct tek_point point, int *row, int *col);
struct tek_point tek_raster_nearest(const struct tek_region *region, struct tek_point point);
int tek_raster_colour(const struct tek *tek, struct tek_point point);

/* graphics.c: the drawing commands. */
int64_t tek_graphics_scale(const struct tek *tek, int64_t coordinate);
void tek_graphics_join(struct tek *tek, struct tek_point from, struct tek_point to);
bool tek_graphics_erase(struct tek *tek, int ink);
void tek_graphics_drop_region(struct tek *tek);
tek_handler tek_graphics_region, tek_graphics_vector, tek_graphics_relative_vector,
    tek_graphics_polygon, tek_graphics_relative_polygon, tek_graphics_circle, tek_graphics_pie,
    tek_graphics_line, tek_graphics_string, tek_graphics_shrink;

/* plot.c: 4010-style graphics. Returns whether the code was for it. */
bool tek_plot_code(struct tek *tek, uint8_t code);
void tek_plot_leave(struct tek *tek);

/* crosshair.c */
bool tek_crosshair_show(struct tek *tek, int32_t reports, bool as_4010);
/* Returns whether the key was an arrow. */
bool tek_crosshair_move(struct tek *tek, int key);
void tek_crosshair_report(struct tek *tek, uint8_t key);
void tek_point(struct model *model, int x, int y);
struct crosshair tek_crosshair_on_screen(const struct tek *tek);
tek_handler tek_crosshair_enable, tek_crosshair_disable, tek_crosshair_toggle, tek_crosshair_ink;

/* link.c: the way to the host, and buffered mode. */
void tek_send_init(struct tek_link *link);
/* Sends at once, whatever the mode. */
void tek_send_bytes(struct tek *tek, const void *bytes, size_t length, bool ends_line);
/* Sends a line, or in buffered mode queues it. */
void tek_send_line(struct tek *tek, const void *bytes, size_t length);
void tek_send_typed(struct tek *tek, uint8_t code);
void tek_send_match_prompt(struct tek *tek, uint8_t code);
void tek_timeout(struct model *model);
tek_handler tek_send_set_end_of_line, tek_send_set_end_of_file, tek_send_set_prompt,
    tek_send_set_field, tek_send_set_echo, tek_send_set_buffered, tek_send_set_delay,
    tek_send_set_baud, tek_send_set_parity, tek_send_set_duplex, tek_send_set_rss;

/* report.c: the formats of all that the terminal says. */
void tek_report_crosshair(struct tek *tek, uint8_t key, bool last);
void tek_report_crosshair_4010(struct tek *tek, uint8_t key);
size_t tek_explain_sent(const struct model *model, const uint8_t *bytes, size_t length,
                        char *meaning, size_t size);
tek_handler tek_report_answer, tek_report_send;

/* keyboard.c */
void tek_type_character(struct model *model, uint32_t codepoint);
void tek_press(struct model *model, const struct model_key *key);
/* Does what a function key does until it is programmed. */
void tek_keyboard_default(struct tek *tek, enum tek_source source, int key);
/* Programs the keys as our terminfo entries do, or restores them. */
void tek_keyboard_preset(struct tek *tek, bool programmed);

/* draw.c */
void tek_draw(const struct model *model, struct frame *frame);
/* What an ASCII code looks like in the national character set. */
uint32_t tek_draw_glyph(const struct tek *tek, uint8_t code);

/* advice.c */
void tek_advice_sample(struct tek_sample *sample, const uint8_t *bytes, size_t length);
bool tek_advise(const struct model *model, char *advice, size_t size);

/* demo.c */
enum { TEK_SCENES = 8 };
extern const struct demo_scene tek_demo_scenes[TEK_SCENES];

#endif
