/*
 * Keeps each viewer's copy of the screen up to date, by means of STATE messages.
 *
 * The server encodes each row once, however many viewers there are, and records the generation in
 * which the row last changed. It then needs to remember only one number for each viewer, the
 * generation last sent, to know which rows that viewer lacks.
 */
#ifndef SERVER_SCREEN_SYNC_H
#define SERVER_SCREEN_SYNC_H

#include "src/server/protocol.h"

/* Everything that a viewer displays. A zeroed structure is an empty screen. */
struct shared_screen {
    struct frame frame;
    char state[PROTOCOL_TEXT_SIZE]; /* the status bar's text about the line and files */
    bool urgent;                    /* whether the bar should highlight `state` */
    bool line_up, line_down;        /* neither is set while the line waits for its host */
    bool reconnects;                /* whether the line is of a kind that can be reconnected */
    unsigned viewers;
};

/* The encoded form of one row, or of the head (all of a shared_screen but its cells). */
struct screen_sync_part {
    struct buffer bytes;
    uint64_t generation; /* the generation in which `bytes` last changed */
    uint64_t stamp;      /* of the row that `bytes` encodes */
};

/* The server's encoded copy of the screen. A zeroed structure is ready for its first update. */
struct screen_sync_source {
    uint64_t generation; /* counts the updates that changed something */
    int rows, cols;
    struct screen_sync_part head, row[FRAME_MAX_ROWS];
    struct buffer scratch;
};

/* Encodes `screen` into `source`, and advances the generation if anything has changed. */
void screen_sync_update(struct screen_sync_source *source, const struct shared_screen *screen);
/* Returns how many rows have changed after generation `since`. */
int screen_sync_rows_changed(const struct screen_sync_source *source, uint64_t since);
/* Appends a STATE for a viewer that has generation `since`. Pass 0 for a new viewer. */
void screen_sync_put(const struct screen_sync_source *source, uint64_t since, struct buffer *out);
/* Appends an ENTRY, if `type` is made from one. It must go before the first STATE of that type. */
void screen_sync_put_entry(const struct model_type *type, struct buffer *out);
void screen_sync_source_free(struct screen_sync_source *source);

/* What a client knows of its server. Set `version`, and zero the rest. */
struct screen_sync_peer {
    uint32_t version;              /* of the protocol */
    const struct model_type *type; /* the model of the last STATE or ENTRY, or NULL */
    uint32_t digest;               /* of that model's tables, as the server has them */
    struct model_type older;       /* holds `type` if the server's tables are shorter than ours */
    size_t older_keys;             /* how many of the keys of `older` the server has */
};

/* Takes the model for the next STATE from an ENTRY. Returns false and sets `error` if it is bad. */
bool screen_sync_read_entry(struct screen_sync_peer *peer, struct wire *message,
                            struct error *error);
/*
 * Applies a STATE to `screen`. Returns false and sets `error` if the
 * message is malformed or is for another version of the model. Whatever the message holds, the
 * frame is left safe to draw.
 */
bool screen_sync_read(struct shared_screen *screen, struct screen_sync_peer *peer,
                      struct wire *message, struct error *error);

#endif
