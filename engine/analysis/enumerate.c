#include "analysis/enumerate.h"

#include <math.h>

#include "base/numeric.h"

enum { SITES = FH_MOST_ENUMERATED_SITES };

/* The number of ways to split the sites into at most q groups (Stirling numbers of the second kind). */
static double count_classes(int sites, int q)
{
    double ways[SITES + 1] = {1}, total = 0;
    for (int site = 0; site < sites; site++) {
        for (int groups = site + 1; groups > 0; groups--)
            ways[groups] = groups * ways[groups] + ways[groups - 1];
        ways[0] = 0;
    }
    for (int groups = 1; groups <= FH_MIN(q, sites); groups++)
        total += ways[groups];
    return total;
}

/* What the sites before this one add up to. */
typedef struct {
    double energy, count;
    int states, largest;
} prefix;

static double order_of(const fh_small_system *system, const int *population)
{
    const fh_small_table *table = system->table;
    double square = 0, largest = 0;
    for (size_t c = 0; c < table->components; c++) {
        double sum = 0;
        for (int a = 0; a < system->q; a++)
            sum += population[a] * table->order[a][c];
        square += sum * sum;
    }
    for (int a = 0; a < system->q; a++)
        largest = FH_MAX(largest, population[a]);
    return table->components > 0 ? sqrt(square) / system->sites
                                 : (system->q * largest / system->sites - 1) / (system->q - 1);
}

static void enumerate_table(const fh_small_system *system, fh_visitor *visit, void *context)
{
    const fh_small_table *table = system->table;
    int spin[SITES] = {-1}, population[FH_MOST_ENUMERATED_STATES] = {0};
    double before[SITES] = {0};
    for (int site = 0; site >= 0;) {
        const int sign = table->staggered[site] ? -1 : 1;
        if (spin[site] >= 0)
            population[spin[site]] -= sign;
        const int state = ++spin[site];
        if (state == system->q) {
            site--;
            continue;
        }
        population[state] += sign;
        double energy = before[site] + table->site[site][state];
        for (int other = 0; other < site; other++)
            energy += system->coupling[site][other] * table->pair[state][spin[other]];
        if (site + 1 == system->sites) {
            visit(context, energy, order_of(system, population), 1);
        } else {
            before[++site] = energy;
            spin[site] = -1;
        }
    }
}

/* An odometer. A site takes a state used before it, or the first unused one on behalf of all. */
static void enumerate_potts(const fh_small_system *system, fh_visitor *visit, void *context)
{
    const int q = system->q, sites = system->sites;
    int spin[SITES] = {-1}, population[SITES] = {0};
    prefix before[SITES] = {{.count = 1}};
    for (int site = 0; site >= 0;) {
        if (spin[site] >= 0)
            population[spin[site]]--;
        const int state = ++spin[site];
        if (state > before[site].states || state == q) {
            site--;
            continue;
        }
        prefix next = before[site];
        population[state]++;
        next.largest = FH_MAX(next.largest, population[state]);
        if (state == next.states)
            next.count *= q - next.states++;
        for (int other = 0; other < site; other++)
            next.energy -= spin[other] == state ? system->coupling[site][other] : 0;
        if (site + 1 == sites) {
            visit(context, next.energy, ((double)q * next.largest / sites - 1) / (q - 1), next.count);
        } else {
            before[++site] = next;
            spin[site] = -1;
        }
    }
}

bool fh_enumerate(const fh_small_system *system, fh_visitor *visit, void *context, fh_status *status)
{
    const int q = system->q, sites = system->sites;
    if (sites < 1 || sites > SITES || (system->table ? pow(q, sites) : count_classes(sites, q)) > 1e9)
        return FH_FAIL(status, FH_BAD_INPUT, "%d spins of %d states are too many to enumerate", sites, q);
    (system->table ? enumerate_table : enumerate_potts)(system, visit, context);
    return true;
}
