#include "tables/involutions.h"

#include <stdlib.h>

enum { UNSET = 255, MOST_TRIES = 10000 };

typedef struct {
    const fh_table *table;
    int q, tries;
    uint8_t image[FH_MAX_TABLE];
} search;

/* Exchanges two states, or fixes one, if that keeps V among those that have their images. */
static bool join(search *found, int a, int b)
{
    const fh_table *table = found->table;
    found->image[a] = (uint8_t)b;
    found->image[b] = (uint8_t)a;
    bool kept = found->tries++ < MOST_TRIES;
    for (int c = 0; kept && c < found->q; c++)
        kept = found->image[c] == UNSET ||
               fabs(table->pair[a][c] - table->pair[b][found->image[c]]) <= 1e-13 * table->unit;
    if (!kept)
        found->image[a] = found->image[b] = UNSET;
    return kept;
}

static int first_unset(const search *found)
{
    int state = 0;
    while (state < found->q && found->image[state] != UNSET)
        state++;
    return state;
}

/* By backtracking. A state stays fixed only if it has no partner, since a flip should move as many spins as
 * it can. */
static bool complete(search *found)
{
    int taken[FH_MAX_TABLE], depth = 0;
    for (int a = first_unset(found), b = found->q - 1; a < found->q;)
        if (b < a) {
            if (depth == 0)
                return false;
            a = taken[--depth];
            b = found->image[a];
            found->image[a] = found->image[b--] = UNSET;
        } else if (found->image[b] == UNSET && join(found, a, b)) {
            taken[depth++] = a;
            a = first_unset(found);
            b = found->q - 1;
        } else {
            b--;
        }
    return true;
}

static fh_involution exchanging(const fh_model *model, int a, int b)
{
    const fh_table *table = model->table;
    search found = {table, model->q, 0, {0}};
    memset(found.image, UNSET, (size_t)model->q);
    fh_involution r = {.is_symmetry = join(&found, a, b) && complete(&found)};
    for (int c = 0; c < model->q; c++)
        r.image[c] = r.is_symmetry ? found.image[c] : (uint8_t)(c == a ? b : c == b ? a : c);
    for (size_t c = 0; c < (size_t)model->q; c++) {
        r.effect += fh_square((table->site[r.image[c]] - table->site[c]) / model->scales.typical_coupling /
                              table->unit) +
                    fh_square(table->walked[r.image[c]] - table->walked[c]) +
                    (model->site_field ? fh_square(table->moment[r.image[c]] - table->moment[c]) : 0);
        for (size_t d = 0; d < (size_t)model->q; d++)
            r.effect += fh_square(fh_embedded_coupling(table, r.image, c, d) / table->unit) +
                        3 * fh_square(fh_induced_field(table, r.image, c, d) / table->unit);
    }
    r.effect = (float)r.effect;
    return r;
}

static int by_effect(const void *a, const void *b)
{
    const fh_involution *first = a, *second = b;
    return first->effect != second->effect ? (first->effect > second->effect ? 1 : -1)
                                           : memcmp(first->image, second->image, sizeof first->image);
}

/* With more kinds than moves, a move holds kinds whose effects are close. */
static void group_into_moves(fh_model *model, int count)
{
    fh_table *table = model->table;
    const fh_involution *r = table->involution;
    int kinds = 1;
    for (int n = 1; n < count; n++)
        kinds += r[n].effect != r[n - 1].effect;
    model->cluster_moves = FH_MIN(kinds, FH_MOVES - 1);
    for (int n = 0, kind = 0; n < count; n++) {
        kind += n > 0 && r[n].effect != r[n - 1].effect;
        table->first_of_move[kind * model->cluster_moves / kinds + 1] = n + 1;
    }
}

bool fh_find_involutions(fh_model *model, fh_status *status)
{
    fh_involution *list = model->table->involution =
        FH_TAKE(&model->arena, fh_involution, (size_t)(model->q * model->q / 2));
    if (!fh_arena_check(&model->arena, status))
        return false;
    int count = 0;
    for (int a = 0; a < model->q; a++)
        for (int b = 0; b < a; b++) {
            bool known = false;
            for (int n = 0; n < count; n++)
                known |= list[n].image[a] == b;
            if (!known)
                list[count++] = exchanging(model, a, b);
        }
    qsort(list, (size_t)count, sizeof *list, by_effect);
    group_into_moves(model, count);
    return true;
}
