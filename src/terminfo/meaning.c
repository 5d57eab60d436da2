#include "src/terminfo/meaning.h"

#include <string.h>

#include "models/frame.h"

#define ON(name, modes)                                                                            \
    {                                                                                              \
        name, OP_MODES, .set = (modes)                                                             \
    }
#define OFF(name, modes)                                                                           \
    {                                                                                              \
        name, OP_MODES, .clear = (modes)                                                           \
    }
#define ON_OFF(name, modes) ON("on_" name, modes), OFF("off_" name, modes)
#define ATTRIBUTE(name, on, off)                                                                   \
    {                                                                                              \
        name, OP_MODES, .set = (on), .clear = (off), MEANING_ATTRIBUTE                             \
    }
#define SETUP(name)                                                                                \
    {                                                                                              \
        name, OP_SKIP, .kind = MEANING_SETUP                                                       \
    }

/* clang-format off */
static const struct meaning meanings[] = {
    {"ind", OP_LINE_FEED},
    {"cr", OP_RETURN},
    {"cub1", OP_LEFT},
    {"cuf1", OP_RIGHT},
    {"clear", OP_CLEAR},
    {"home", OP_HOME},
    {"ll", OP_LOWER_LEFT},
    {"il1", OP_INSERT_ROWS},
    {"dl1", OP_DELETE_ROWS},
    {"ri", OP_REVERSE_FEED},
    {"cuu1", OP_UP},
    {"cud1", OP_DOWN},
    {"nel", OP_NEW_LINE},
    {"ed", OP_ERASE_BELOW},
    {"el", OP_ERASE_RIGHT},
    {"el1", OP_ERASE_LEFT},
    {"ich1", OP_INSERT_CHARACTERS},
    {"dch1", OP_DELETE_CHARACTERS},
    {"ht", OP_TAB},
    {"cbt", OP_BACK_TAB},
    {"hts", OP_SET_TAB},
    {"tbc", OP_CLEAR_TABS},
    {"sc", OP_SAVE},
    {"rc", OP_RESTORE},
    {"bel", OP_BELL},
    {"erase_above", OP_ERASE_ABOVE},
    {"erase_line", OP_ERASE_ROW},
    {"erase_bright", OP_CLEAR_BRIGHT},
    {"tab_clear", OP_CLEAR_TAB},
    {"roll_up", OP_SCROLL_UP},
    {"roll_down", OP_SCROLL_DOWN},
    {"full_reset", OP_RESET},

    {"cup", OP_ADDRESS, RANGE_ROW, RANGE_COLUMN},
    {"mrcup", OP_ADDRESS, RANGE_ROW, RANGE_COLUMN},
    {"vpa", OP_ROW, RANGE_ROW},
    {"hpa", OP_COLUMN, RANGE_COLUMN},
    {"cuu", OP_UP, RANGE_ROW_COUNT},
    {"cud", OP_DOWN, RANGE_ROW_COUNT},
    {"cub", OP_LEFT, RANGE_COLUMN_COUNT},
    {"cuf", OP_RIGHT, RANGE_COLUMN_COUNT},
    {"il", OP_INSERT_ROWS, RANGE_ROW_COUNT},
    {"dl", OP_DELETE_ROWS, RANGE_ROW_COUNT},
    {"indn", OP_SCROLL_UP, RANGE_ROW_COUNT},
    {"rin", OP_SCROLL_DOWN, RANGE_ROW_COUNT},
    {"ich", OP_INSERT_CHARACTERS, RANGE_COLUMN_COUNT},
    {"dch", OP_DELETE_CHARACTERS, RANGE_COLUMN_COUNT},
    {"ech", OP_ERASE_CHARACTERS, RANGE_COLUMN_COUNT},
    {"csr", OP_REGION, RANGE_ROW, RANGE_ROW},
    {"rep", OP_REPEAT, RANGE_CHARACTER, RANGE_COLUMN_COUNT},
    {"put_graphic", OP_GRAPHIC, RANGE_CHARACTER},
    {"put_inserted", OP_INSERT_GIVEN, RANGE_CHARACTER},
    {"tsl", OP_TO_STATUS, RANGE_COLUMN},
    {"status_column", OP_STATUS_COLUMN, RANGE_COLUMN},
    {"dsl", OP_CLEAR_STATUS},
    {"ask", OP_REPLY, .kind = MEANING_QUERY},
    {"u7", OP_REPLY, .kind = MEANING_QUERY},
    {"u9", OP_REPLY, .kind = MEANING_QUERY},

    ATTRIBUTE("sgr0", 0, MODE_ATTRIBUTES | MODE_COLOURS),
    ATTRIBUTE("smso", MODE_STANDOUT, 0),
    ATTRIBUTE("rmso", 0, MODE_STANDOUT),
    ATTRIBUTE("smul", ATTR_UNDERLINE, 0),
    ATTRIBUTE("rmul", 0, ATTR_UNDERLINE),
    ATTRIBUTE("rev", ATTR_REVERSE, 0),
    ATTRIBUTE("blink", ATTR_BLINK, 0),
    ATTRIBUTE("dim", ATTR_DIM, 0),
    ATTRIBUTE("bold", ATTR_BRIGHT, 0),
    ATTRIBUTE("invis", ATTR_INVISIBLE, 0),
    ATTRIBUTE("end_blink", 0, ATTR_BLINK | ATTR_INVISIBLE),
    {"sgr", OP_MODES, .kind = MEANING_SGR},
    {"sgr_dim_as", OP_SHOW_DIM_AS, .kind = MEANING_SGR},
    ON("prot", ATTR_PROTECTED),
    ON("smacs", MODE_ALTERNATE), OFF("rmacs", MODE_ALTERNATE),
    ON("smir", MODE_INSERT), OFF("rmir", MODE_INSERT),
    ON("smdc", MODE_DELETE), OFF("rmdc", MODE_DELETE),
    ON("smam", MODE_WRAP), OFF("rmam", MODE_WRAP),
    ON("civis", MODE_CURSOR_HIDDEN),
    OFF("cnorm", MODE_CURSOR_HIDDEN | MODE_CURSOR_BLINKS),
    {"cvvis", OP_MODES, .set = MODE_CURSOR_BLINKS, .clear = MODE_CURSOR_HIDDEN},
    ON_OFF("rev", ATTR_REVERSE),
    ON_OFF("underline", ATTR_UNDERLINE),
    ON_OFF("blink", ATTR_BLINK),
    ON_OFF("dim", ATTR_DIM),
    ON_OFF("bold", ATTR_BRIGHT),
    ON_OFF("invis", ATTR_INVISIBLE),
    ON_OFF("keypad", MODE_KEYPAD),
    ON_OFF("roll", MODE_ROLL),
    ON_OFF("autolf", MODE_AUTO_LF),
    ON_OFF("autocr", MODE_AUTO_CR),
    ON_OFF("inverse", MODE_INVERSE),
    ON_OFF("blank", MODE_BLANK),
    OFF("op", MODE_COLOURS),
    {"setaf", OP_FOREGROUND, RANGE_COLOUR},
    {"setab", OP_BACKGROUND, RANGE_COLOUR},
    {"setf", OP_FOREGROUND, RANGE_OLD_COLOUR},
    {"setb", OP_BACKGROUND, RANGE_OLD_COLOUR},

    {"fsl", OP_SKIP, .flags = FLAG_ENDS_STATUS},
    {"pad", OP_FILL},
    {"skip", OP_SKIP, .kind = MEANING_SKIP},
    SETUP("flash"), SETUP("smkx"), SETUP("rmkx"), SETUP("smln"), SETUP("rmln"), SETUP("smm"),
    SETUP("rmm"), SETUP("smxon"), SETUP("rmxon"), SETUP("mc0"), SETUP("mc4"), SETUP("mc5"),
    SETUP("pfkey"), SETUP("pfloc"), SETUP("pfx"), SETUP("pln"), SETUP("enacs"), SETUP("s0ds"),
    SETUP("s1ds"), SETUP("oc"), SETUP("scp"), SETUP("initc"), SETUP("initp"), SETUP("wind"),
    SETUP("uc"), SETUP("hu"), SETUP("hd"), SETUP("ff"), SETUP("meml"), SETUP("memu"),
    SETUP("dclk"), SETUP("rmclk"), SETUP("ip"), SETUP("rmp"), SETUP("smcup"), SETUP("rmcup"),
    SETUP("is1"), SETUP("is2"), SETUP("is3"), SETUP("rs1"), SETUP("rs2"), SETUP("rs3"),
};
/* clang-format on */

const struct meaning *meaning_at(size_t index)
{
    return index < COUNT(meanings) ? &meanings[index] : NULL;
}

const struct meaning *meaning_find(const char *name, enum code_root *root)
{
    const struct meaning *found = NULL;

    *root = strncmp(name, "dm_", 3) == 0 ? ROOT_DELETE_MODE : ROOT_NORMAL;
    name += *root == ROOT_DELETE_MODE ? 3 : 0;
    /*
     * The last match wins, because a name that extends another, as sgr_dim_as extends sgr, comes
     * later in the table.
     */
    for (const struct meaning *meaning = meanings; meaning < meanings + COUNT(meanings);
         meaning++) {
        size_t length = strlen(meaning->name);

        if (strncmp(name, meaning->name, length) == 0 && (!name[length] || name[length] == '_'))
            found = meaning;
    }
    return found;
}
