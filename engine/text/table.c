/* Telling the title and the header of a table from its rows. */
#include "text/table.h"

#include <ctype.h>
#include <string.h>

enum { MOST_HEADINGS = 1000 };

static fh_cell filled_cell(const fh_cells *row, size_t rank)
{
    for (size_t c = 0; c < row->count; c++)
        if (*row->cell[c].text && rank-- == 0)
            return row->cell[c];
    return (fh_cell){.text = ""};
}

/* A row with one slip in it must not pass for a title. */
static bool is_heading(const fh_cells *row, const char *line)
{
    char second;
    if (sscanf(line, " %*[0-9]%*[,; \t]%c", &second) == 1 && isdigit((unsigned char)second))
        return false;
    if (row->filled > 3)
        return !filled_cell(row, 0).numeric || !filled_cell(row, 1).numeric;
    return row->numbers < 2 && row->numbers < row->filled && !fh_marks_a_gap(filled_cell(row, 0).text) &&
           !fh_marks_a_gap(filled_cell(row, row->filled - 1).text);
}

bool fh_numbers_the_columns(const fh_cells *row, size_t first)
{
    for (size_t c = first; c < row->count; c++)
        if (!row->cell[c].numeric || row->cell[c].value != (double)(c - first))
            return false;
    return row->count >= first + 2;
}

/* The rows down to the first that begins with numbers. */
typedef struct {
    size_t count;
    bool ends_in_numbers;
    struct {
        size_t line, width, numbers;
        bool names_sites, could_be_edge;
    } row[MOST_HEADINGS];
} opening;

static void survey(fh_reader *reader, bool named, opening *top)
{
    const fh_cells *row = &reader->row;
    fh_reader_rewind(reader, FH_BLANKS_SEPARATE);
    for (top->count = 0; !top->ends_in_numbers && top->count < MOST_HEADINGS && fh_next_row(reader);
         top->count++) {
        top->ends_in_numbers = !named && !is_heading(row, reader->lines.text);
        if (!fh_cells_split(&reader->row, reader->lines.text, FH_WORDS_MAY_HAVE_BLANKS))
            return;
        /* Far down, "i j" is rather an edge between sites that have letters for names. */
        const bool letters = strlen(filled_cell(row, 0).text) == 1 && row->filled == 2 && top->count > 0;
        top->row[top->count].line = reader->lines.number;
        top->row[top->count].width = row->count;
        top->row[top->count].numbers = row->numbers;
        top->row[top->count].names_sites = !letters && (fh_names_sites(row) || fh_names_neighbours(row));
        top->row[top->count].could_be_edge = row->numbers > 0 && !strpbrk(reader->lines.text, "=:");
        if (top->row[top->count].names_sites)
            reader->row.expected = row->delimiter;
    }
}

/* The one row that names the sites' columns, or else `count`. Several are edges, such as "node1 node2". */
static size_t header_of(const opening *top)
{
    size_t header = top->count, found = 0;
    for (size_t n = 0; n < top->count; n++)
        if (top->row[n].names_sites && found++ == 0)
            header = n;
    return found == 1 ? header : top->count;
}

static size_t first_row_of(const opening *top, size_t header)
{
    const size_t last = top->count - 1, width = top->row[last].width;
    if (top->ends_in_numbers) { /* but rows like the last, right below a header, are rows too */
        const bool rows_between = header + 1 < last && top->row[header].width == width &&
                                  top->row[header + 1].width == width && top->row[last - 1].width == width &&
                                  (header + 2 < last || top->row[header + 1].could_be_edge);
        return rows_between ? header + 1 : last;
    }
    if (header <= last)
        return header + 1;
    size_t first = 0; /* a row of two names may be an edge that lacks its J */
    while (top->row[first].width != 2 &&
           (top->row[first].width != width || !top->row[first].numbers != !top->row[last].numbers))
        first++;
    return first;
}

static bool go_to_line(fh_reader *reader, size_t line)
{
    fh_reader_rewind(reader, reader->table.spacing);
    if (fh_names_sites(&reader->table.header))
        reader->row.expected = reader->table.header.delimiter;
    while (reader->lines.number + 1 < line && fh_lines_next(&reader->lines))
        continue;
    return line > 0 && fh_next_line(reader);
}

/* Tabs may only indent and align, as blanks do. Otherwise a wide table may have empty cells between them. */
static void take_header(fh_reader *reader, size_t line)
{
    fh_table *table = &reader->table;
    const bool indented = fh_enter_table(reader) && reader->lines.text[0] == '\t';
    const bool rows_indented = indented || reader->lines.text[0] == ' ';
    if (!go_to_line(reader, line))
        return;
    const fh_cells *row = &reader->row;
    const bool aligned = indented || row->filled + !*fh_column(reader, 0).text < row->count;
    if (row->delimiter == '\t' && (aligned || (row->count > 3 && fh_names_sites(row))))
        table->spacing = reader->spacing = aligned ? FH_BLANKS_SEPARATE : FH_TABS_ARE_COUNTED;
    table->header_indented = !rows_indented && strchr(" \t", reader->lines.text[0]);
    fh_split_from(reader, reader->lines.text, &table->header);
}

/* numpy.savetxt writes its header as a comment. */
static void take_commented_header(fh_reader *reader, size_t width)
{
    fh_cells *header = &reader->table.header;
    const bool found =
        go_to_line(reader, reader->table.first_line - 1) &&
        fh_split_from(reader, reader->lines.text + strspn(reader->lines.text, "#% "), header) &&
        header->count == width && (fh_names_sites(header) || fh_names_neighbours(header));
    if (!found)
        fh_cells_free(header);
}

/* pandas writes ",0,1,2" above rows that begin with an index. A tab or a blank for that first comma looks
 * like an indent, but the rows below have none, and one cell more. */
static void take_numbered_header(fh_reader *reader)
{
    fh_table *table = &reader->table;
    if (!fh_enter_table(reader))
        return;
    const size_t names = reader->row.count, unnamed = !*fh_column(reader, 0).text;
    const bool indented = strchr(" \t", reader->lines.text[0]);
    if (!(unnamed || indented) || !fh_numbers_the_columns(&reader->row, unnamed) || !fh_next_row(reader) ||
        !*fh_column(reader, 0).text ||
        (!unnamed && (strchr(" \t", reader->lines.text[0]) || reader->row.count != names + 1)))
        return;
    const size_t second_line = reader->lines.number;
    if (fh_enter_table(reader) && fh_split_from(reader, reader->lines.text, &table->header)) {
        table->first_line = second_line;
        table->header_indented = !unnamed;
        table->rows--;
    }
}

void fh_find_table(fh_reader *reader, bool named)
{
    opening top = {0};
    survey(reader, named, &top);
    if (top.count == 0)
        return;
    fh_table *table = &reader->table;
    const size_t header = header_of(&top), first = first_row_of(&top, header);
    if (first == top.count)
        return;
    const size_t width = top.row[first].width;
    table->first_line = top.row[first].line;
    table->spacing = FH_WORDS_MAY_HAVE_BLANKS;
    table->rows = reader->rows_in_file - first;
    const bool only_words = top.row[first].numbers == 0;
    for (size_t n = 0; n < first; n++) {
        const bool as_wide = top.row[n].width == width && width <= 3;
        if (only_words ? header == top.count || (n < header && as_wide) : as_wide && top.row[n].could_be_edge)
            table->lookalike_line = top.row[n].line;
    }
    /* A row of units may lie between the header and the rows. */
    const bool units =
        header + 2 == first && top.row[header].width == width && top.row[first - 1].width <= width;
    if (first == 0)
        take_commented_header(reader, width);
    else
        take_header(reader, top.row[units ? header : first - 1].line);
    take_numbered_header(reader);
}

bool fh_enter_table(fh_reader *reader)
{
    return go_to_line(reader, reader->table.first_line);
}
