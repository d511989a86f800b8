#include "import/foreign.h"

#include <stdio.h>
#include <string.h>

#include "base/numeric.h"

enum { LINES_SEEN = 200 };

/* `above` is the row before, if that was one word. */
static bool is_gml(const fh_reader *reader, const char *above)
{
    const size_t bracket = strcmp(fh_column(reader, 0).text, "graph") == 0;
    return (bracket || strcmp(above, "graph") == 0) && fh_column(reader, bracket).text[0] == '[';
}

static bool is_dot(const fh_reader *reader, const char *above)
{
    (void)above;
    const size_t first = fh_is_one_of(fh_column(reader, 0).text, "strict");
    return fh_is_one_of(fh_column(reader, first).text, "graph digraph") && strchr(reader->lines.text, '{');
}

static bool is_ucinet(const fh_reader *reader, const char *above)
{
    return (fh_is_one_of(fh_column(reader, 0).text, "DL") || fh_is_one_of(above, "DL")) &&
           strchr(reader->lines.text, '=');
}

/* A neighbour with its attributes, below the row of its site. */
static bool is_multiline_list(const fh_reader *reader, const char *above)
{
    (void)above;
    return reader->row.count == 2 && fh_column(reader, 1).text[0] == '{';
}

/* LGL heads the neighbours of each site by "# SITE", and has no other comments. Unlike a list of edges with
 * headings, it has rows of one cell, or headings that are numbers. */
static bool is_lgl(fh_reader *reader)
{
    int headings = 0;
    bool telling = false;
    for (fh_reader_rewind(reader, FH_BLANKS_SEPARATE);
         reader->lines.number < LINES_SEEN && fh_next_line(reader);) {
        const char *text = reader->lines.text;
        const bool heading = strncmp(text, "# ", 2) == 0;
        if (heading && !fh_split_from(reader, text + 2, &reader->row))
            return false;
        if (heading ? reader->row.count != 1 : reader->row.count > 2 || (headings == 0 && *text))
            return false;
        headings += heading;
        telling |= heading ? fh_cell_is_whole(fh_column(reader, 0)) : reader->row.count == 1;
    }
    return headings > 1 && telling;
}

static const char *foreign_format(fh_reader *reader)
{
    static const struct {
        bool (*shows)(const fh_reader *reader, const char *above);
        const char *name;
    } formats[] = {{is_gml, "GML"},
                   {is_dot, "Graphviz's DOT"},
                   {is_ucinet, "UCINET's DL"},
                   {is_multiline_list, "networkx's multiline adjacency list"}};
    char above[8] = "";
    fh_reader_rewind(reader, FH_BLANKS_SEPARATE);
    while (reader->lines.number < LINES_SEEN && fh_next_row(reader)) {
        for (size_t n = 0; n < FH_COUNT(formats); n++)
            if (formats[n].shows(reader, above))
                return formats[n].name;
        snprintf(above, sizeof above, "%.7s", reader->row.count == 1 ? fh_column(reader, 0).text : "");
    }
    return is_lgl(reader) ? "LGL" : NULL;
}

bool fh_check_not_foreign(fh_reader *reader)
{
    const char *name = foreign_format(reader);
    return !name ||
           FH_FAIL(&reader->status, FH_BAD_INPUT,
                   "%s seems to be in a format that flathist does not read, %s; save it as a list of edges, "
                   "or if it is one, say so with --couplings-format edges",
                   reader->lines.bytes.path, name);
}
