/*
 * A few bytes can ask the 4027 for a great deal of work, such as flooding a thousand rows. The
 * model always does the work, and adds it to `model.work` so that its caller can read a line more
 * slowly or refuse a file. The count depends on the input alone.
 */
#ifndef MODELS_TEK4027_WORK_H
#define MODELS_TEK4027_WORK_H

#include "models/model.h"

/* The units of work in each operation, which are about the nanoseconds that it takes. */
enum {
    TEK_WORK_PIXEL = 8,      /* a pixel of a vector */
    TEK_WORK_VERTEX = 40,    /* a vertex of a vector or a filled shape */
    TEK_WORK_CROSSING = 12,  /* a filled shape's edge crossing a scan line */
    TEK_WORK_SCANLINE = 40,  /* a scan line of a filled shape */
    TEK_WORK_SEARCH = 120,   /* looking through a row */
    TEK_WORK_RULING = 30,    /* a ruling in one row */
    TEK_WORK_FIELD = 20,     /* passing over a field, besides one unit for each column */
    TEK_WORK_BLANKING = 50,  /* blanking a whole row */
    TEK_WORK_FLOOD = 700,    /* flooding a row */
    TEK_WORK_SKIPPED = 30,   /* a row that a jump of the cursor rolls out of the window */
    TEK_WORK_FONT = 1000,    /* setting every cell of a font */
    TEK_WORK_STATUS = 5000,  /* SYSTAT */
    TEK_WORK_EXPANDED = 150, /* a byte of a macro or a programmed key */
    TEK_WORK_SENT = 100      /* a byte that SEND or a macro sends, which the caller has to store */
};

/* The most work that one key or EXPAND may do, including the macros that it calls. */
enum { TEK_EXPANSION_WORK_LIMIT = 500000000 };

static inline void tek_work(struct model *model, int64_t count, int units)
{
    model->work += (uint64_t)(count * units);
}

#endif
