/* What networkx.write_edgelist saves: two sites, which may be names or tuples, and a dictionary. */
#include <string.h>

#include "text/table.h"

static bool has_dictionary(const fh_reader *reader)
{
    const char *text = fh_column(reader, 2).text;
    return reader->row.count == 3 && text[0] == '{' && text[strlen(text) - 1] == '}' &&
           strchr("'\"}", text[1]);
}

static bool enter(fh_reader *reader)
{
    fh_reader_rewind(reader, FH_WORDS_MAY_HAVE_BLANKS);
    while (fh_next_row(reader) && !has_dictionary(reader))
        if (reader->lines.number >= reader->table.first_line)
            return false;
    return reader->row.count > 0;
}

static fh_fit fit(fh_reader *reader)
{
    return enter(reader) ? FH_MARKED : FH_UNFIT;
}

/* Copies the value of the key that names a strength. Other numbers could be J under a name unknown to us. */
static bool find_strength(fh_reader *reader, char strength[64])
{
    char key[64], value[64], other[64] = "";
    int depth = 0;
    for (const char *c = fh_column(reader, 2).text; *c; c++) {
        depth += (strchr("{[(", *c) != NULL) - (strchr("}])", *c) != NULL);
        if (depth != 1 || !strchr("{,", *c) ||
            sscanf(c + 1, " %*['\"]%63[^'\"]%*['\"] : %63[^,}]", key, value) != 2)
            continue;
        char number[64]; /* numpy 2 writes np.float64(1.5) */
        const char *plain = sscanf(value, "np.%*[a-z0-9](%63[^)]", number) == 1 ? number : value;
        if (fh_is_one_of(key, "weight w J Jij J_ij coupling strength")) {
            if (*strength)
                return FH_REFUSE(reader, "two attributes could be J; keep one, such as '%s'", key);
            snprintf(strength, 64, "%s", plain);
        } else if (fh_cell_of(plain).numeric && fh_role_of(key) != FH_REMARK_COLUMN) {
            memcpy(other, key, sizeof key);
        }
    }
    return *strength || !*other || reader->format_given ||
           FH_REFUSE(reader,
                     "'%s' could be J, or J could be 1; rename it 'weight', or use --couplings-format "
                     "networkx for J = 1",
                     other);
}

static bool read_networkx(fh_reader *reader)
{
    enter(reader);
    reader->attempt.rows.named = !fh_column(reader, 0).numeric || !fh_column(reader, 1).numeric;
    do {
        char strength[64] = "";
        if (!has_dictionary(reader))
            return FH_REFUSE(reader, "expected two sites and a dictionary, as in 0 1 {'weight': 2}");
        if (!find_strength(reader, strength) ||
            !fh_add_edge(reader, fh_column(reader, 0), fh_column(reader, 1), fh_cell_of(strength)))
            return false;
    } while (fh_next_row(reader));
    return true;
}

const fh_format fh_networkx_format = {"networkx", fit, read_networkx};
