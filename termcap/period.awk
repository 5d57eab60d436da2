# Reads one entry as `infocmp -C -1` prints it, and prints it in a form that a host of the period can
# use. Comment lines before the entry say what was changed for that.

BEGIN {
    # tgoto expands a string with parameters into a buffer of 16 bytes, with the closing NUL.
    TGOTO_LIMIT = 15
    # ex copies these strings, each with its NUL, into one buffer of 256 bytes.
    EX_LIMIT = 256
    EX_STRINGS = "al bc bt cd ce cl cm cr cs dc dl dm do ed ei k0 k1 k2 k3 k4 k5 k6 k7 k8 k9 ho " \
        "ic im ip kd ke kh kl kr ks ku ll nd nl pc rc sc se sf so sr ta te ti up vb vs ve " \
        "AL DL UP DO LE RI"
    # tgetent copies the entry's text into a buffer of 1024 bytes.
    ENTRY_LIMIT = 1023
    # Readers of termcap assume these capabilities unless they are cancelled.
    ASSUMED = "kb kd kl nw sf ta"
    WIDTH = 64
}

# A capability is kept under its two-letter code. `rest` is what follows the code: nothing for a
# flag, or "#80", "=\EK" or "@".
function put(code, rest) {
    if (!(code in listed))
        order[++count] = code
    listed[code] = 1
    caps[code] = rest
}

function has(code) {
    return (code in caps) && caps[code] != "@"
}

function note(text) {
    print "# " text
}

function leave_out(codes,    list, i) {
    for (i = split(codes, list); i > 0; i--)
        delete caps[list[i]]
}

# Returns the number of bytes that the string `code` has when it is decoded.
function decoded_size(code,    text) {
    text = substr(caps[code], 2)
    gsub(/\\[0-7][0-7][0-7]|\\.|\^./, "x", text)
    return length(text)
}

# The same after tgoto, for parameters below 100. A string without parameters gives 0.
function expanded_size(code,    text) {
    text = substr(caps[code], 2)
    gsub(/\\[0-7][0-7][0-7]|\\.|\^./, "x", text)
    gsub(/%[ir]/, "", text)
    return gsub(/%[d2]/, "99", text) + gsub(/%\+.|%\./, "x", text) ? length(text) : 0
}

function ex_size(    list, i, size) {
    for (i = split(EX_STRINGS, list); i > 0; i--)
        if (has(list[i]))
            size += decoded_size(list[i]) + 1
    return size
}

# Makes the changes that no rule could derive.
function adapt() {
    if (caps_start("ks", "=\\037lea p8")) {
        put("ks", "=\\037lea p8 27/[A/\\037lea p2 27/[B/\\037lea p6 27/[C/\\037lea p4 27/[D/;")
        leave_out("k1 k2 k3 k4 kD kN kP kh")
        note("ks programs only the arrows, because ex has " EX_LIMIT " bytes for all its strings.")
    }
    # The PDP-11's vi uses at most 25 rows, and scrolls from the 25th. After that sf, the last rows
    # of the window may not exist, and ho and sr depend on them.
    if (has("ho") && caps["ho"] ~ /rup33/) {
        put("sf", "=" (caps["CC"] == "=!" ? "!" : "\\037") "rup;\\n")
        leave_out("ho sr SF")
        note("sf scrolls from any row, because some vi use only 25. That rules out ho and sr.")
    }
    if (caps_start("is", "=!com 31")) {
        put("ti", "=!com 31\\r" (has("ti") ? substr(caps["ti"], 2) : "\\037wor0;"))
        leave_out("bt ct it ta")
        note("vi does not send is, so ti sets the command character, and tabs are left out.")
    }
    if (caps_start("nw", "=\\r") && caps_start("ho", "=25^L")) {
        sub(/\^L|\\014/, "^L\\200\\200\\200", caps["cl"])
        note("cl holds NULs, because termcap can pad only the end of a string.")
    }
}

function caps_start(code, start) {
    return (code in caps) && index(caps[code], start) == 1
}

function fit(    i, code) {
    for (i = 1; i <= count; i++) {
        code = order[i]
        if (has(code) && expanded_size(code) > TGOTO_LIMIT) {
            leave_out(code)
            note(code " is left out, because it would overflow the " TGOTO_LIMIT + 1 " bytes of tgoto.")
        }
    }
}

# Adds the capabilities that terminfo has dropped, but that old programs depend on.
function add_obsolete() {
    if (has("le") && caps["le"] == "=^H")
        put("bs", "")
    else if (has("le"))
        put("bc", caps["le"])
    if (has("ta") && has("it"))
        put("pt", "")
    if (!has("sf")) {
        put("ns", "")
        note("Nothing scrolls under this entry, so vi keeps to its open mode.")
    }
}

function entry_text(    i, field, line, text) {
    text = names ":\\\n"
    for (i = 1; i <= count; i++) {
        if (!(order[i] in caps))
            continue
        field = order[i] caps[order[i]] ":"
        if (line != "" && length(line field) > WIDTH) {
            text = text "\t:" line "\\\n"
            line = ""
        }
        line = line field
    }
    return text "\t:" line
}

/^#/ { next }

names == "" {
    names = $0
    sub(/:\\$/, "", names)
    next
}

{
    sub(/^\t:/, "")
    sub(/:\\?$/, "")
    if (/^\.\./)
        note(substr($0, 3, 2) " is left out, because termcap cannot express it.")
    else if (substr($0, 3) != "@")
        put(substr($0, 1, 2), substr($0, 3))
}

END {
    adapt()
    fit()
    add_obsolete()
    for (i = split(ASSUMED, assumed); i > 0; i--)
        if (!has(assumed[i]))
            put(assumed[i], "@")
    if (ex_size() > EX_LIMIT || length(entry_text()) > ENTRY_LIMIT) {
        print "period.awk: too long for ex or tgetent: " names > "/dev/stderr"
        exit 1
    }
    print entry_text()
}
