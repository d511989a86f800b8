#include "model/sites.h"

#include "base/hash.h"

fh_urn fh_urn_fill(const fh_mixture *mixture, uint64_t count, uint64_t stream)
{
    fh_urn urn = {mixture, stream, .count = count};
    double total = 0, below = 0;
    for (int n = 0; n < mixture->count; n++)
        total += mixture->share[n];
    for (int n = 0; n < mixture->count; n++) {
        const double before = round(below / total * (double)count);
        below += mixture->share[n];
        urn.left[n] = (uint64_t)(round(below / total * (double)count) - before);
    }
    return urn;
}

double fh_urn_draw(fh_urn *urn)
{
    int n = 0;
    for (uint64_t ticket = fh_hash_number(urn->stream, urn->count) % urn->count; ticket >= urn->left[n]; n++)
        ticket -= urn->left[n];
    urn->left[n]--;
    urn->count--;
    return urn->mixture->value[n];
}

bool fh_check_site_terms(const fh_model_spec *spec, double sites, fh_status *status)
{
    const fh_array given = fh_array_of(spec->arrays, FH_SITE_FIELDS);
    if (given.rows > 0 && ((double)given.rows != sites || given.columns != 1))
        return FH_FAIL(status, FH_BAD_INPUT, "site_fields has %zu numbers, and the model has %.0f sites",
                       given.rows * given.columns, sites);
    if (!fh_array_within(given, 1e30))
        return FH_FAIL(status, FH_BAD_INPUT, "site_fields must be finite, and at most 1e30 in size");
    return fh_array_within((fh_array){(size_t)spec->random_fields.count, 1, spec->random_fields.value},
                           1e30) ||
           FH_FAIL(status, FH_BAD_INPUT, "random_fields must be at most 1e30 in size");
}

/* The stream is not that of the random bonds. */
void fh_list_site_fields(const fh_model_spec *spec, size_t sites, double *field)
{
    const fh_array given = fh_array_of(spec->arrays, FH_SITE_FIELDS);
    fh_urn urn = fh_urn_fill(&spec->random_fields, sites,
                             fh_hash_number(fh_hash_number(1, (uint64_t)spec->realisation), sites));
    for (size_t i = 0; i < sites; i++)
        field[i] =
            (given.rows > 0 ? given.value[i] : 0) + (spec->random_fields.count > 0 ? fh_urn_draw(&urn) : 0);
}

fh_site_couplings fh_couplings_at(const fh_model *model, size_t site)
{
    if (!model->partners.site)
        return (fh_site_couplings){2 * model->scales.total_coupling / model->sites, 0};
    const fh_partners own = fh_partners_of(&model->partners, site);
    fh_site_couplings sum = {0};
    for (size_t n = 0; n < own.degree; n++) {
        const double coupling = own.site[n] < model->sites ? fh_partner_coupling(model, &own, n) : 0;
        *(coupling > 0 ? &sum.positive : &sum.negative) += fabs(coupling);
    }
    return sum;
}

/* Gives partners opposite signs, and the first site of each piece a positive one. False if a loop is odd. */
static bool colour_in_two(const fh_model *model, float *sign, uint32_t *queue)
{
    for (uint32_t first = 0, head = 0, tail = 0; first < model->sites; first++) {
        if (sign[first] == 0)
            sign[queue[tail++] = first] = 1;
        for (; head < tail; head++) {
            const fh_partners own = fh_partners_of(&model->partners, queue[head]);
            for (const uint32_t *other = own.site; other < own.site + own.degree; other++)
                if (*other < model->sites && sign[*other] == 0)
                    sign[queue[tail++] = *other] = -sign[queue[head]];
                else if (*other < model->sites && sign[*other] == sign[queue[head]])
                    return false;
        }
    }
    return true;
}

bool fh_sites_prepare(fh_model *model, const fh_model_spec *spec, fh_status *status)
{
    model->field = spec->field;
    model->anisotropy = spec->anisotropy;
    if (spec->random_fields.count > 0 || fh_array_of(spec->arrays, FH_SITE_FIELDS).rows > 0)
        model->site_field = FH_TAKE(&model->arena, double, model->sites);
    if (model->site_field)
        fh_list_site_fields(spec, model->sites, model->site_field);
    bool all_negative = !model->kind->is_ferromagnet(spec);
    for (size_t i = 0; all_negative && i < model->sites; i++)
        all_negative = fh_couplings_at(model, i).positive == 0;
    fh_arena scratch = {0};
    float *sign = all_negative ? FH_TAKE(&model->arena, float, model->sites + 64) : NULL;
    uint32_t *queue = all_negative ? FH_TAKE(&scratch, uint32_t, model->sites) : NULL;
    model->stagger = sign && queue && colour_in_two(model, sign, queue) ? sign : NULL;
    const bool ok = fh_arena_check(&model->arena, status) && fh_arena_check(&scratch, status);
    fh_arena_free(&scratch);
    return ok;
}
