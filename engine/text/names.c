/* What the name of a column says about it. */
#include <ctype.h>
#include <string.h>

#include "text/table.h"

/* The first word: "site" of site_a, SiteA or "Site 1". */
static void first_word(const char *name, char *word, size_t room)
{
    size_t n = 0;
    for (; n + 1 < room && isalpha((unsigned char)name[n]); n++) {
        if (n > 0 && isupper((unsigned char)name[n]) && islower((unsigned char)name[n - 1]))
            break;
        word[n] = name[n];
    }
    word[n] = '\0';
}

fh_column_role fh_role_of(const char *name)
{
    char word[24];
    name += *name == ':'; /* as in :START_ID */
    first_word(name, word, sizeof word);
    const char *rest = name + strlen(word);
    const bool numbered = isdigit((unsigned char)rest[*rest == '_']);
    if (fh_is_one_of(name, "i j u v") && strcmp(name, "J") != 0)
        return FH_SITE_COLUMN;
    if (fh_is_one_of(word, "j jij w weight weights coupling strength value") || strcasestr(name, "weight") ||
        strcasestr(name, "coupling") || strcasestr(name, "strength"))
        return FH_STRENGTH_COLUMN;
    if (fh_is_one_of(word,
                     "neighbour neighbor neighbours neighbors nbr nb nn left right up down north south east "
                     "west front back prev previous next") ||
        (fh_is_one_of(word, "n") && numbered))
        return FH_NEIGHBOUR_COLUMN;
    const bool describes = strcasestr(rest, "type") || strcasestr(rest, "label") || strcasestr(rest, "name");
    if (!describes &&
        (fh_is_one_of(word, "site node spin vertex atom source target src dst from to fromnodeid "
                            "tonodeid start end first second head tail origin destination") ||
         (fh_is_one_of(word, "id index") && numbered)))
        return FH_SITE_COLUMN;
    if (fh_is_one_of(word, "distance dist length cost type kind"))
        return FH_DOUBTFUL_COLUMN;
    const bool remark =
        !*name || describes ||
        fh_is_one_of(word, "id index idx key no nr number unnamed label name color colour "
                           "time timeset timestamp date year note notes remark remarks comment") ||
        (fh_is_one_of(word, "edge bond link row") &&
         fh_is_one_of(rest + (*rest == '_' || *rest == ' '), "id index number no")) ||
        fh_is_one_of(name, "edge edgeid");
    return remark ? FH_REMARK_COLUMN : FH_UNKNOWN_COLUMN;
}

static size_t count_role(const fh_cells *row, fh_column_role role)
{
    size_t count = 0;
    for (size_t c = 0; c < row->count; c++)
        count += fh_role_of(row->cell[c].text) == role;
    return count;
}

bool fh_names_sites(const fh_cells *row)
{
    return row->numbers == 0 && count_role(row, FH_SITE_COLUMN) >= 2;
}

bool fh_names_neighbours(const fh_cells *row)
{
    return row->count > 2 && fh_is_one_of(row->cell[0].text, "site node spin vertex atom i id index") &&
           count_role(row, FH_NEIGHBOUR_COLUMN) == row->count - 1;
}

bool fh_names_form_a_pair(const char *first, const char *second)
{
    const size_t length = strlen(first);
    return length > 0 && strlen(second) == length && strncmp(first, second, length - 1) == 0 &&
           second[length - 1] == first[length - 1] + 1;
}
