/* Pajek: "*Vertices N", perhaps their labels, and then sections of edges, arcs, lists or a matrix. */
#include "text/table.h"

typedef struct {
    enum { VERTICES, PAIRS, LISTS, MATRIX } section;
    size_t sites, first_mode; /* a two-mode network has a matrix between its first sites and the rest */
    size_t matrix_rows_left;
} network;

static fh_fit fit(fh_reader *reader)
{
    while (fh_next_in_preamble(reader))
        if (fh_is_one_of(fh_column(reader, 0).text, "*vertices"))
            return FH_MARKED;
    return FH_UNFIT;
}

static bool begin_section(fh_reader *reader, network *net)
{
    const char *name = fh_column(reader, 0).text;
    if (fh_is_one_of(name, "*edges *arcs")) {
        net->section = PAIRS;
    } else if (fh_is_one_of(name, "*edgeslist *arcslist")) {
        net->section = LISTS;
    } else if (fh_is_one_of(name, "*matrix")) {
        net->section = MATRIX;
        net->matrix_rows_left = net->first_mode ? net->first_mode : net->sites;
        reader->attempt.rows.declared.pairs_listed = FH_BOTH_WAYS_OR_TRIANGLE;
    } else {
        return FH_REFUSE(reader, "expected *Edges, *Arcs, *Edgeslist, *Arcslist or *Matrix, of one network");
    }
    return true;
}

static bool take_row(fh_reader *reader, network *net)
{
    const fh_cell site = fh_column(reader, 0), third = fh_column(reader, 2);
    if (net->section == VERTICES)
        return (fh_cell_is_whole(site) && site.value <= (double)net->sites) ||
               FH_REFUSE(reader, "expected the number of one of the %zu vertices", net->sites);
    if (net->section == PAIRS) { /* how to draw the edge may follow, with or without J */
        const bool drawing =
            fh_is_one_of(third.text, "c w p s a ap l lp lr lphi lc la fos font h1 h2 a1 a2 k1 k2");
        return fh_add_edge(reader, site, fh_column(reader, 1), drawing ? fh_cell_of("") : third);
    }
    if (net->section == LISTS) {
        for (size_t c = 1; c < reader->row.count; c++)
            if (!fh_add_edge(reader, site, fh_column(reader, c), fh_number(1)))
                return false;
        return true;
    }
    const size_t rows = net->first_mode ? net->first_mode : net->sites,
                 columns = net->sites - net->first_mode;
    if (net->matrix_rows_left == 0 || reader->row.count != columns)
        return FH_REFUSE(reader, "expected a matrix of %zu rows and %zu columns", rows, columns);
    return fh_add_matrix_row(reader, rows - --net->matrix_rows_left, 0, net->first_mode + 1);
}

static bool read_pajek(fh_reader *reader)
{
    if (fit(reader) != FH_MARKED)
        return FH_REFUSE(reader, "expected *Vertices and their number");
    reader->attempt.rows.declared.from_one = true;
    const fh_cell sites = fh_column(reader, 1), first_mode = fh_column(reader, 2);
    if (!fh_declare_sites(reader, sites))
        return false;
    if (*first_mode.text && !(fh_cell_is_whole(first_mode) && first_mode.value < sites.value))
        return FH_REFUSE(reader, "the first mode must have fewer vertices than the whole");
    network net = {.sites = (size_t)sites.value, .first_mode = (size_t)first_mode.value};
    /* In a project file, data about the vertices follow the network. */
    while (fh_next_row(reader) &&
           !fh_is_one_of(fh_column(reader, 0).text, "*partition *vector *permutation *cluster *hierarchy")) {
        const bool begins = fh_column(reader, 0).text[0] == '*';
        if (begins && net.matrix_rows_left > 0)
            break;
        if (!(begins ? begin_section(reader, &net) : take_row(reader, &net)))
            return false;
    }
    return net.matrix_rows_left == 0 || FH_REFUSE(reader, "the matrix lacks %zu rows", net.matrix_rows_left);
}

const fh_format fh_pajek_format = {"pajek", fit, read_pajek};
