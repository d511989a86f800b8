#include "text/cells.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/numeric.h"

static bool is_blank(char c)
{
    return c == ' ' || c == '\t';
}

static bool is_separator(char c)
{
    return is_blank(c) || c == ',' || c == ';' || c == '|';
}

/* The closing quote or bracket of one that opens a cell at `c`, or else `c`. The search is bounded, so that a
 * line of open brackets takes linear time. */
static char *group_end(const char *line, char *c)
{
    const char closing = (char)(*c == '(' ? ')' : *c == '{' ? '}' : *c == '"' || *c == '\'' ? *c : 0);
    if (!closing || (c > line && !is_separator(c[-1])))
        return c;
    int depth = 1;
    for (char *end = c + 1; *end && end < c + 4096; end++) {
        if (*end == '"' && *c == '"' && end[1] == '"' && end > c + 1) /* a quote within a quote is doubled */
            end++;
        else if ((depth += *end == closing ? -1 : *end == *c) == 0)
            return end;
    }
    return c;
}

/* Such a cell must not pass for a comment. */
static bool is_spreadsheet_error(const char *text)
{
    static const char *const errors[] = {"#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"};
    for (size_t n = 0; n < FH_COUNT(errors); n++)
        if (strncmp(text, errors[n], strlen(errors[n])) == 0)
            return true;
    return false;
}

/* A mark within a word, or in 50%, starts no comment. */
static void cut_comment(char *line)
{
    if (!strpbrk(line, "#!%/"))
        return;
    bool in_word = false;
    char *c = line + (line[0] == '"' && (line[1] == '#' || line[1] == '%')); /* as a spreadsheet quotes one */
    for (const char *start = c; *c; c = group_end(line, c) + 1) {
        const bool mark = *c == '#' || *c == '!' || (*c == '/' && c[1] == '/') ||
                          (*c == '%' && (c == line || !isdigit((unsigned char)c[-1])));
        if (mark && !in_word && !is_spreadsheet_error(c)) {
            *(c == start ? line : c) = '\0';
            return;
        }
        const bool in_number =
            strchr("0123456789.+-\"'", *c) || (strchr("eEdD", *c) && c > line && !is_separator(c[-1]));
        in_word = !is_separator(*c) && (in_word || !in_number);
    }
}

/* Commas separate numbers, unless a semicolon or a bar does, or a blank with no comma beside it. */
static bool commas_separate(char *line)
{
    for (char *c = line + strspn(line, " \t"); *c; c = group_end(line, c) + 1) {
        const size_t blanks = is_blank(*c) ? strspn(c, " \t") : 0;
        if (*c == ';' || *c == '|' || (blanks > 0 && c[-1] != ',' && c[blanks] != ',' && c[blanks] != '\0'))
            return false;
        c += blanks > 0 ? blanks - 1 : 0;
    }
    return true;
}

/* The separator of a line with words, or 0 if it has only blanks. A comma between digits may be decimal. */
static char delimiter_of(char *line, char expected)
{
    char found = 0;
    for (char *c = line; *c; c = group_end(line, c) + 1) {
        if (*c == expected)
            return *c;
        const bool decimal = *c == ',' && c > line && isdigit((unsigned char)c[-1]) &&
                             isdigit((unsigned char)c[1]) && c[1 + strspn(c + 1, "0123456789.")] != ',';
        if (*c == ';' || *c == '|' || (*c == '\t' && found != ';' && found != '|') ||
            (*c == ',' && !decimal && !found))
            found = *c;
    }
    return found;
}

static bool add_cell(fh_cells *cells, const char *text, bool quoted)
{
    if (cells->count == cells->cell_room) {
        fh_cell *larger = realloc(cells->cell, (2 * cells->cell_room + 8) * sizeof *larger);
        if (!larger)
            return false;
        cells->cell = larger;
        cells->cell_room = 2 * cells->cell_room + 8;
    }
    fh_cell *cell = &cells->cell[cells->count++];
    *cell = fh_cell_of(text);
    cell->quoted = quoted;
    cells->filled += *text != '\0';
    cells->numbers += cell->numeric;
    return true;
}

/* Cuts the text up in place, at any of `ends`. Those that are not also `padding` enclose empty cells. */
static bool cut(fh_cells *cells, const char *ends, const char *padding)
{
    cells->count = cells->filled = cells->numbers = 0;
    for (char *c = cells->text + strspn(cells->text, padding); *c;) {
        char *end = group_end(c, c);
        const bool quoted = end > c && (*c == '"' || *c == '\''), brackets = end > c && !quoted;
        char *text = c + quoted;
        end += quoted ? 0 : brackets + strcspn(end + brackets, ends);
        c = end + quoted + strspn(end + quoted, padding);
        if (*c && strchr(ends, *c))
            c += 1 + strspn(c + 1, padding);
        while (end > text && is_blank(end[-1]))
            end--;
        *end = '\0';
        if (!add_cell(cells, text, quoted))
            return false;
    }
    while (cells->count > 0 && !*cells->cell[cells->count - 1].text)
        cells->count--;
    return true;
}

static bool load(fh_cells *cells, const char *line)
{
    const size_t bytes = strlen(line) + 1;
    if (bytes > cells->text_room) {
        free(cells->text);
        cells->text = malloc(2 * bytes);
        cells->text_room = cells->text ? 2 * bytes : 0;
    }
    if (cells->text)
        cut_comment(memcpy(cells->text, line, bytes));
    return cells->text;
}

static bool split_at_blanks(fh_cells *cells, const char *line)
{
    if (!load(cells, line))
        return false;
    cells->delimiter = 0;
    return cut(cells, commas_separate(cells->text) ? ",;| \t" : ";| \t", " \t");
}

/* As in "1 2 0.5 weak, by hand", where the comma belongs to a remark. */
static bool blank_follows_a_number(const fh_cells *cells)
{
    for (size_t c = 0; c < FH_MIN(cells->count, 3); c++) {
        const char *text = cells->cell[c].text;
        if (!cells->cell[c].quoted && isdigit((unsigned char)*text) &&
            is_blank(text[strspn(text, "0123456789.,+-eEdD")]))
            return true;
    }
    return false;
}

bool fh_cells_split(fh_cells *cells, const char *line, fh_spacing spacing)
{
    if (!split_at_blanks(cells, line))
        return false;
    const bool words = spacing != FH_BLANKS_SEPARATE && cells->numbers < cells->filled;
    if (!words && !(spacing == FH_TABS_ARE_COUNTED && strchr(line, '\t')))
        return true;
    const char delimiter[] = {(char)(load(cells, line) ? delimiter_of(cells->text, cells->expected) : 0),
                              '\0'};
    cells->delimiter = *delimiter;
    if (*delimiter && !cut(cells, delimiter, *delimiter == '\t' ? " " : " \t"))
        return false;
    return (*delimiter && !blank_follows_a_number(cells)) || split_at_blanks(cells, line);
}

void fh_cells_free(fh_cells *cells)
{
    free(cells->cell);
    free(cells->text);
    *cells = (fh_cells){0};
}
