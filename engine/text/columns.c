/* Which columns of a table hold i, j and J. A title can look like a header, so the order i j J stands unless
 * the names clearly say otherwise. */
#include <string.h>

#include "base/numeric.h"
#include "text/table.h"

enum { MOST_COLUMNS = 256 };

typedef struct {
    size_t first, count;
    const char *name[MOST_COLUMNS];
    fh_column_role role[MOST_COLUMNS];
    bool has_numbers[MOST_COLUMNS];
} header;

/* Sets each name above its cell of the first row. None are left if they do not fit it. */
static void align(const fh_reader *reader, header *names)
{
    const fh_cells *given = &reader->table.header;
    const size_t width = reader->row.count;
    const bool unindented = given->count + names->first == width && given->count == given->filled;
    size_t count = unindented ? names->first : 0;
    for (size_t c = 0; c < MOST_COLUMNS; c++)
        names->name[c] = "";
    for (size_t c = 0; c < given->count && count < MOST_COLUMNS; c++)
        names->name[count++] = given->cell[c].text;
    const bool cells_left_empty = count > width && given->delimiter && fh_names_sites(given);
    const bool title = !given->delimiter && !unindented && !*fh_column(reader, 0).text;
    names->count = given->count > 0 && !title && (count == width || cells_left_empty) ? count : 0;
    for (size_t c = 0; c < names->count; c++)
        names->role[c] = fh_role_of(names->name[c]);
    /* In "j source target" the j is no site. */
    const size_t first = names->first;
    if (names->count >= first + 3 && strcmp(names->name[first], "j") == 0 &&
        names->role[first + 1] == FH_SITE_COLUMN && names->role[first + 2] == FH_SITE_COLUMN)
        names->role[first] = FH_STRENGTH_COLUMN;
}

static size_t next_with(const header *names, fh_column_role role, size_t from)
{
    for (size_t c = from; c < names->count; c++)
        if (names->role[c] == role)
            return c;
    return FH_NO_COLUMN;
}

static bool find_sites(const header *names, bool delimited, fh_columns *columns)
{
    const size_t first = names->first;
    size_t i = next_with(names, FH_SITE_COLUMN, first);
    size_t j = i == FH_NO_COLUMN ? i : next_with(names, FH_SITE_COLUMN, i + 1);
    const bool by_name = j != FH_NO_COLUMN;
    for (size_t c = first; j == FH_NO_COLUMN && c + 1 < names->count; c++)
        if (names->role[c] != FH_STRENGTH_COLUMN &&
            fh_names_form_a_pair(names->name[c], names->name[c + 1])) {
            i = c;
            j = c + 1;
        }
    /* An unknown name before the sites may be a word of a title, or a site itself. */
    if (j == FH_NO_COLUMN || (next_with(names, FH_UNKNOWN_COLUMN, first) < i && !(by_name && delimited)))
        return false;
    /* "i k j" or "site partner node" would have J between the sites. */
    if (j > i + 1 && names->role[i + 1] != FH_STRENGTH_COLUMN && names->role[i + 1] != FH_REMARK_COLUMN)
        return false;
    columns->i = i;
    columns->j = j;
    return true;
}

/* Of three columns, one that is named as J leaves the other two for the sites. */
static bool find_strength_of_three(const header *names, fh_columns *columns)
{
    const size_t first = names->first;
    for (size_t c = first; names->count == first + 3 && c < names->count; c++)
        if (fh_is_one_of(names->name[c], "weight w coupling strength jij j_ij value")) {
            *columns = (fh_columns){first + (c == first), first + (c == first + 2 ? 1 : 2), c, true, true};
            return true;
        }
    return false;
}

/* Any one row may lack its J. */
static bool find_numbers(fh_reader *reader, header *names)
{
    int rows = 0;
    do
        for (size_t c = 0; c < names->count; c++)
            names->has_numbers[c] |= fh_column(reader, c).numeric;
    while (++rows < 1000 && fh_next_row(reader));
    return fh_enter_table(reader);
}

/* J is the column that is named so, or else the only numbers of unknown meaning. */
static bool find_strength(fh_reader *reader, const header *names, fh_columns *columns)
{
    size_t named[2] = {FH_NO_COLUMN, FH_NO_COLUMN}, unknown = FH_NO_COLUMN;
    for (size_t c = names->count; c-- > names->first;) {
        if (c == columns->i || c == columns->j || names->role[c] == FH_REMARK_COLUMN)
            continue;
        if (names->role[c] == FH_STRENGTH_COLUMN && (names->has_numbers[c] || named[0] == FH_NO_COLUMN)) {
            named[1] = named[0] != FH_NO_COLUMN && names->has_numbers[named[0]] ? named[0] : FH_NO_COLUMN;
            named[0] = c;
        } else if (names->has_numbers[c]) {
            unknown = c;
        }
    }
    if (named[1] != FH_NO_COLUMN)
        return FH_REFUSE(reader, "J could be the column '%s' or '%s'; rename or remove the other",
                         names->name[named[0]], names->name[named[1]]);
    columns->strength_named = named[0] != FH_NO_COLUMN;
    columns->strength = columns->strength_named ? named[0] : unknown;
    if (columns->strength_named || unknown == FH_NO_COLUMN)
        return true;
    size_t others = 0;
    for (size_t c = names->first; c < names->count; c++)
        others += names->has_numbers[c] && c != columns->i && c != columns->j;
    if (others > 1)
        return FH_REFUSE(reader,
                         "the column '%s' could be J, or J could be 1; name the column of strengths J, or "
                         "use --couplings-format pairs for J = 1",
                         names->name[unknown]);
    if (names->role[unknown] == FH_DOUBTFUL_COLUMN && !reader->format_given)
        fh_doubt(&reader->attempt.reading,
                 "the column '%s' was read as J; --couplings-format edges confirms that, "
                 "and pairs sets J = 1",
                 names->name[unknown]);
    return true;
}

bool fh_choose_columns(fh_reader *reader, size_t skipped, bool wants_strength, fh_columns *columns)
{
    header names = {.first = skipped};
    /* A spreadsheet may begin with empty columns, which have no names either. */
    const fh_cells *given = &reader->table.header;
    const bool same_width = given->delimiter && given->count == reader->row.count;
    while (names.first < FH_MIN(reader->row.count, MOST_COLUMNS) && !*fh_column(reader, names.first).text &&
           !(same_width && *given->cell[names.first].text))
        names.first++;
    align(reader, &names);
    *columns = (fh_columns){names.first, names.first + 1, wants_strength ? names.first + 2 : FH_NO_COLUMN,
                            false, false};
    const bool delimited = given->delimiter;
    columns->from_header = find_sites(&names, delimited, columns);
    if (columns->from_header || !find_strength_of_three(&names, columns)) {
        columns->from_header |= delimited && names.count > names.first + 2;
        if (columns->from_header && wants_strength &&
            !(find_numbers(reader, &names) && find_strength(reader, &names, columns)))
            return false;
    }
    columns->strength = wants_strength ? columns->strength : FH_NO_COLUMN;
    if (columns->from_header) {
        const char *strength = columns->strength < names.count ? names.name[columns->strength] : "1";
        const char *i = names.name[columns->i], *j = names.name[columns->j];
        snprintf(reader->attempt.reading.columns, sizeof reader->attempt.reading.columns,
                 "i = %.*s, j = %.*s, J = %.*s", fh_quoted_length(i), i, fh_quoted_length(j), j,
                 fh_quoted_length(strength), strength);
    }
    return true;
}
