/*
 * A few bytes can ask for a great deal of work: a flood of a thousand lines, or macros that call
 * each other. So input earns credit, work that does not follow from its length spends it, and what
 * cannot be paid for is skipped. Input that takes time to arrive earns far more, so that a live
 * host can keep drawing for ever. That time is the model's, so a trace gives what its session did.
 */
#ifndef TEK4027_BUDGET_H
#define TEK4027_BUDGET_H

#include "models/util.h"

/* Prices, each about the nanoseconds that the work takes. */
enum {
    TEK_PRICE_PIXEL = 5,       /* of a vector */
    TEK_PRICE_VERTEX = 40,     /* of a vector or a filled shape */
    TEK_PRICE_CROSSING = 12,   /* of a filled shape's edge with a row of pixels */
    TEK_PRICE_PIXEL_ROW = 40,  /* of a filled shape */
    TEK_PRICE_LINE = 120,      /* to look through it */
    TEK_PRICE_RULING = 30,     /* in one line */
    TEK_PRICE_FIELD = 20,      /* to pass over it, and one more for each column */
    TEK_PRICE_BLANKING = 50,   /* of a whole line; a screenful earns its own price */
    TEK_PRICE_FLOOD = 500,     /* of a line */
    TEK_PRICE_FONT = 1000,     /* to set every cell */
    TEK_PRICE_STATUS = 5000,   /* for SYSTAT */
    TEK_PRICE_EXPANDED = 150,  /* for each byte of a macro or a programmed key */
    TEK_PRICE_SENT_BYTE = 100, /* more than its time, since somebody has to store it */
    TEK_BYTES_PER_KEY = 16     /* what a key earns */
};

struct tek_budget {
    uint64_t bytes; /* received, and not yet turned into credit */
    int64_t credit;
    int64_t reserve;     /* held back for the next picture */
    int64_t time_credit; /* what time has earned, and bytes have yet to claim */
    int64_t now;
    uint64_t refusals;
};

void tek_budget_init(struct tek_budget *budget);
/* Call it with the model's time before input is counted. */
void tek_budget_set_time(struct tek_budget *budget, int64_t now);
/* Pays, or returns false and counts a refusal. */
bool tek_budget_spend(struct tek_budget *budget, int64_t price);
/* Frees the reserve, so that a picture that follows a flood is drawn. */
void tek_budget_new_picture(struct tek_budget *budget);

#endif
