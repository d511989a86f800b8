#include "text/reader.h"

#include <stdarg.h>
#include <string.h>

void fh_reader_rewind(fh_reader *reader, fh_spacing spacing)
{
    fh_lines_rewind(&reader->lines);
    reader->spacing = spacing;
    reader->row.count = 0;
    reader->row.expected = 0;
}

bool fh_split_from(fh_reader *reader, const char *text, fh_cells *cells)
{
    return fh_cells_split(cells, text, reader->spacing) ||
           FH_FAIL(&reader->status, FH_FAILED, "%s: out of memory", reader->lines.bytes.path);
}

bool fh_next_line(fh_reader *reader)
{
    reader->row.count = reader->row.filled = reader->row.numbers = 0;
    return fh_lines_next(&reader->lines) && fh_split_from(reader, reader->lines.text, &reader->row);
}

bool fh_next_row(fh_reader *reader)
{
    while (fh_next_line(reader))
        if (reader->row.count > 0)
            return true;
    return false;
}

bool fh_next_in_preamble(fh_reader *reader)
{
    return reader->lines.number < 10000 && fh_next_line(reader) && !fh_column(reader, 0).numeric;
}

void fh_reader_refuse(fh_reader *reader, const char *format, ...)
{
    char fault[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(fault, sizeof fault, format, arguments);
    va_end(arguments);
    const char *text = reader->lines.number ? reader->lines.text : "";
    fh_status_set(&reader->status, FH_BAD_INPUT, "%s, line %zu (%.*s): %s", reader->lines.bytes.path,
                  reader->lines.number, fh_quoted_length(text), text, fault);
}

void fh_doubt(fh_reading *reading, const char *format, ...)
{
    if (reading->doubts == FH_MOST_DOUBTS)
        return;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(reading->doubt[reading->doubts++], sizeof reading->doubt[0], format, arguments);
    va_end(arguments);
}

static bool declare(fh_reader *reader, fh_cell cell, const char *what, int limit, uint64_t *count)
{
    if (!fh_cell_is_whole(cell) || cell.value < 1)
        return FH_REFUSE(reader, "expected the number of %s, 1 or more", what);
    if (cell.value > limit)
        return FH_REFUSE(reader, "the limit is %d %s", limit, what);
    *count = (uint64_t)cell.value;
    reader->attempt.rows.declared.line = reader->lines.number;
    return true;
}

bool fh_declare_sites(fh_reader *reader, fh_cell sites)
{
    return declare(reader, sites, "sites", FH_MAX_SITES, &reader->attempt.rows.declared.sites);
}

bool fh_declare_edges(fh_reader *reader, fh_cell edges)
{
    return declare(reader, edges, "edges", FH_MAX_EDGES, &reader->attempt.rows.declared.edges);
}

static bool check_decimals(fh_reader *reader, fh_cell cell)
{
    fh_attempt *attempt = &reader->attempt;
    attempt->decimal_point |= strchr(cell.text, '.') != NULL;
    attempt->decimal_comma |= strchr(cell.text, ',') != NULL;
    return !(attempt->decimal_point && attempt->decimal_comma) ||
           FH_REFUSE(reader,
                     "the numbers so far have both points and commas; use one of them for decimals, and "
                     "none for thousands");
}

/* An id that is too large to be a site gets a number as a name does, above all the others. */
static bool site_of(fh_reader *reader, fh_cell cell, double *site)
{
    fh_attempt *attempt = &reader->attempt;
    const bool named = attempt->rows.named;
    if (!*cell.text || fh_marks_a_gap(cell.text))
        return FH_REFUSE(reader, "a site is missing; expected the numbers i j J");
    if (cell.numeric == named && !(named && reader->format_given))
        return FH_REFUSE(reader,
                         "expected %s for the sites; put # before a line of text, and if numbers and "
                         "names are mixed, use --couplings-format named",
                         named ? "names" : "numbers");
    *site = cell.value;
    if (!named &&
        !(cell.value > FH_MAX_SITES && fh_cell_is_whole(cell) && fh_rows_may_renumber(&attempt->rows)))
        return check_decimals(reader, cell);
    uint32_t number;
    if (!fh_labels_number(&attempt->labels, cell.text, &number))
        return FH_FAIL(&reader->status, FH_FAILED, "%s: out of memory", attempt->rows.source);
    *site = named ? number : FH_MAX_SITES + 1 + number;
    return number < FH_MAX_SITES || FH_REFUSE(reader, "the limit is %d sites", FH_MAX_SITES);
}

/* A J of 0 only declares a site, which a file without strengths may do too. */
static bool check_strength(fh_reader *reader, fh_cell strength)
{
    fh_attempt *attempt = &reader->attempt;
    if (*strength.text && !strength.numeric)
        return FH_REFUSE(reader, "J is '%.*s', where only numbers can be", fh_quoted_length(strength.text),
                         strength.text);
    if (!*strength.text)
        attempt->line_without = reader->lines.number;
    else if (strength.value != 0)
        attempt->line_with_strength = reader->lines.number;
    if (attempt->line_without && attempt->line_with_strength)
        return FH_FAIL(&reader->status, FH_BAD_INPUT,
                       "%s, line %zu: J is missing, though line %zu has one; give it in every row or in none",
                       attempt->rows.source, attempt->line_without, attempt->line_with_strength);
    return check_decimals(reader, strength);
}

bool fh_add_edge(fh_reader *reader, fh_cell i, fh_cell j, fh_cell strength)
{
    double from, to;
    return site_of(reader, i, &from) && site_of(reader, j, &to) && check_strength(reader, strength) &&
           fh_rows_add(&reader->attempt.rows, from, to, *strength.text ? strength.value : 1,
                       reader->lines.number, &reader->status);
}
