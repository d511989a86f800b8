/* Rows of i j J from a text file. Whatever could be read in two ways is refused. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/lines.h"
#include "base/numeric.h"
#include "model/couplings.h"

enum { FIELDS_KEPT = 4 };

typedef struct {
    int count, numbers; /* fields that are not empty, and how many of those are numbers */
    int leading_blanks;
    bool inner_blank;
    bool decimal_point, decimal_comma;
    const char *text[FIELDS_KEPT];
    bool numeric[FIELDS_KEPT];
    double value[FIELDS_KEPT];
} fields;

/* Such a cell must not pass for a comment. */
static bool is_spreadsheet_error(const char *text)
{
    static const char *const errors[] = {"#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"};
    for (size_t n = 0; n < FH_COUNT(errors); n++)
        if (strncmp(text, errors[n], strlen(errors[n])) == 0)
            return true;
    return false;
}

/* Returns true if there was one. */
static bool cut_comment(char *line)
{
    char *mark = line + strcspn(line, "#!"), *slashes = strstr(line, "//"), *percent = strchr(line, '%');
    mark = slashes && slashes < mark ? slashes : mark;
    if (percent && percent < mark && (percent == line || !isdigit((unsigned char)percent[-1]))) /* not 50% */
        mark = percent;
    const bool found = *mark != '\0' && !is_spreadsheet_error(mark);
    if (found)
        *mark = '\0';
    return found;
}

/* Commas separate the fields, unless a semicolon does, or a blank with no comma beside it. */
static bool commas_separate(const char *line)
{
    if (strchr(line, ';'))
        return false;
    bool quoted = false;
    for (const char *c = line + strspn(line, " \t"); *c; c++) {
        quoted ^= *c == '"';
        const size_t blanks = quoted ? 0 : strspn(c, " \t");
        if (blanks > 0 && c[-1] != ',' && c[blanks] != ',' && c[blanks] != '\0')
            return false;
        c += blanks > 0 ? blanks - 1 : 0;
    }
    return true;
}

static void add_field(fields *row, const char *text)
{
    char number[64], *end = number;
    double value = 0;
    if (strlen(text) < sizeof number && !strpbrk(text, "xX")) {
        for (size_t n = 0; n <= strlen(text); n++) /* D is Fortran's exponent */
            number[n] = (char)(text[n] == ','                                    ? '.'
                               : n > 0 && tolower((unsigned char)text[n]) == 'd' ? 'e'
                                                                                 : text[n]);
        value = strtod(number, &end);
    }
    const bool numeric = end != number && end[strspn(end, " \t")] == '\0';
    if (row->count < FIELDS_KEPT) {
        row->text[row->count] = text;
        row->numeric[row->count] = numeric;
        row->value[row->count] = value;
    }
    row->count++;
    row->numbers += numeric;
    row->decimal_point |= strchr(text, '.') != NULL;
    row->decimal_comma |= strchr(text, ',') != NULL;
}

/* Cuts the line up in place. Blanks may repeat; two other separators in a row enclose an empty field. */
static fields split(char *line)
{
    const bool by_commas = commas_separate(line);
    const char *ends = by_commas ? ",; \t" : "; \t";
    fields row = {0};
    int blanks = 0;
    for (char *c = line + strspn(line, " \t"); *c;) {
        const bool quoted = (*c == '"' || *c == '\'') && strchr(c + 1, *c);
        char *text = c + quoted, *end = quoted ? strchr(text, *c) : text + strcspn(text, ends);
        c = end + quoted + strspn(end + quoted, " \t");
        if (*c == ';' || (*c == ',' && by_commas))
            c += 1 + strspn(c + 1, " \t");
        *end = '\0';
        if (*text == '\0') {
            blanks++;
            continue;
        }
        row.leading_blanks += row.count == 0 ? blanks : 0;
        row.inner_blank |= row.count > 0 && blanks > 0;
        blanks = 0;
        add_field(&row, text);
    }
    return row;
}

/* What the rows so far have settled. */
typedef struct {
    int strength_column, leading_blanks, columns;
    bool decimal_point, decimal_comma;
} layout;

static bool marks_a_gap(const char *text)
{
    return strcasecmp(text, "n/a") == 0 || strcasecmp(text, "na") == 0 || is_spreadsheet_error(text);
}

/* A row with one slip in it must not pass for a title. */
static bool is_heading(const fields *row, const char *line)
{
    char second;
    if (sscanf(line, " %*[0-9]%*[,; \t]%c", &second) == 1 && isdigit((unsigned char)second))
        return false;
    if (row->count > 3)
        return !row->numeric[0] || !row->numeric[1];
    return row->numbers < 2 && row->numbers < row->count && !marks_a_gap(row->text[0]) &&
           !marks_a_gap(row->text[row->count - 1]);
}

static int strength_column_of(const fields *header)
{
    static const char *const names[] = {"weight", "w", "coupling", "strength", "jij", "j_ij", "value"};
    if (header->count != 3)
        return 2;
    int capital = 2, sites = 0;
    for (int c = 0; c < 3; c++) {
        for (size_t n = 0; n < FH_COUNT(names); n++)
            if (strcasecmp(header->text[c], names[n]) == 0)
                return c;
        capital = strcmp(header->text[c], "J") == 0 ? c : capital;
        sites += strcmp(header->text[c], "i") == 0 || strcmp(header->text[c], "j") == 0;
    }
    return sites == 2 ? capital : 2;
}

static const char *fault_of(const fields *row, const layout *known)
{
    if (row->numbers < row->count)
        return "expected the numbers i j J; a line of text needs # in front, unless it is above the data";
    if (row->count < 2 || row->count > 3 || (row->count == 2 && known->strength_column != 2))
        return "expected the two or three numbers i j J";
    if (row->inner_blank || row->leading_blanks != known->leading_blanks)
        return "a site is missing";
    if (known->decimal_point && known->decimal_comma)
        return "the numbers so far have both points and commas; use one of them for decimals, and none for "
               "thousands";
    return NULL;
}

static bool take_line(fh_rows *rows, fh_lines *lines, layout *known, fh_status *status)
{
    char shown[61];
    snprintf(shown, sizeof shown, "%.60s", lines->text);
    const bool whole = cut_comment(lines->text) || !lines->cut;
    fields row = split(lines->text);
    if (row.count == 0 && whole)
        return true;
    if (rows->count == 0 && row.count > 0 && is_heading(&row, shown)) {
        known->strength_column = strength_column_of(&row);
        known->columns = row.count;
        return true;
    }
    /* Words after the three numbers are remarks, if the header has a column for them. */
    if (known->columns > 3 && row.count > 3 && row.numbers == 3 && row.numeric[0] && row.numeric[1] &&
        row.numeric[2])
        row.count = 3;
    known->leading_blanks = rows->count == 0 ? row.leading_blanks : known->leading_blanks;
    known->decimal_point |= row.decimal_point;
    known->decimal_comma |= row.decimal_comma;
    const char *fault = whole ? fault_of(&row, known) : "the line is too long";
    if (fault)
        return FH_FAIL(status, FH_BAD_INPUT, "%s, line %zu (%s): %s", rows->source, lines->number, shown,
                       fault);
    const int column = known->strength_column;
    return fh_rows_add(rows, row.value[column == 0], row.value[column == 2 ? 1 : 2],
                       row.count == 3 ? row.value[column] : 1, lines->number, status);
}

bool fh_rows_read(fh_rows *rows, const char *path, fh_status *status)
{
    fh_lines lines;
    if (!fh_lines_open(&lines, path, status))
        return false;
    layout known = {.strength_column = 2};
    bool ok = true;
    while (ok && fh_lines_next(&lines))
        ok = take_line(rows, &lines, &known, status);
    return fh_lines_close(&lines, path, status) && ok;
}
