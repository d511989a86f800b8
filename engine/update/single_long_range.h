/* Single-spin updates for long-range couplings. The field of every state at every site is kept, so an attempt
 * costs O(1) and only an accepted one O(N). Fields are whole numbers, and so never drift.
 *
 * That O(N) is bound by the bytes that it stores. So on a long chain the weak couplings beyond FH_NEAR_SITES
 * go into fields of their own, of 16 bits and with a coarser unit. */
#pragma once

#include "update/metropolis.h"
#include "update/single.h"

enum { FH_NEAR_SITES = 32 };

typedef struct {
    const fh_model *model;
    size_t stride; /* between the rows of two states */
    int32_t *near;
    uint16_t *far;
    bool split;
    int far_shift; /* the unit of `far` is field_unit times 2 to this power */
    /* Each row of couplings twice over, so that any rotation is contiguous. */
    int32_t *near_coupling;
    uint16_t *far_coupling;
    int64_t total_field; /* over the states, at any site */
    int64_t excitation;  /* E - E_0, in multiples of field_unit */
    fh_attempts attempts;
} fh_kept_fields;

static inline int64_t fh_kept_field(const fh_kept_fields *fields, size_t state, size_t site)
{
    const size_t place = state * fields->stride + site;
    return fields->near[place] + ((int64_t)fields->far[place] << fields->far_shift);
}

typedef struct {
    /* Moves a spin's couplings from the row of one state to that of another. */
    void (*move)(const fh_kept_fields *fields, uint32_t site, size_t from, size_t to);
    /* Makes the first `count` attempts, and returns how many were accepted. */
    uint32_t (*attempt)(fh_kept_fields *fields, fh_metropolis *walk, uint8_t *spin, size_t count);
} fh_kept_field_kernels;
FH_DECLARE_KERNELS(fh_kept_field_kernels);
