/* Single-spin updates for long-range couplings. The field of every state at every site is kept, so an attempt
 * costs O(1) and only an accepted one O(N). Fields are whole numbers, and so never drift.
 *
 * That O(N) is bound by the bytes that it stores. So a long chain keeps only the fields of the FH_NEAR_SITES
 * on either side, which settle most rejections. The other attempts sum the far couplings, of a byte each. */
#pragma once

#include "update/attempts.h"
#include "update/metropolis.h"

enum { FH_NEAR_SITES = 48 };

typedef struct {
    const fh_model *model;
    size_t stride; /* between the rows of two states */
    int32_t *near;
    int32_t *near_coupling; /* each row twice over, so that any rotation is contiguous */
    bool split;
    uint8_t *far_coupling;       /* likewise, in multiples of far_unit, with a sum that fits 15 bits */
    uint8_t *spin;               /* a copy, filled up to whole vectors with a state that no spin has */
    int64_t far_unit, far_total; /* in multiples of field_unit */
    int64_t total_field;         /* over the states, at any site */
    int64_t excitation;          /* E - E_0, in multiples of field_unit */
    fh_attempts attempts;
} fh_kept_fields;

typedef struct {
    /* Moves a spin's couplings from the row of one state to that of another. */
    void (*move)(const fh_kept_fields *fields, uint32_t site, size_t from, size_t to);
    /* The field of one state at a site, less that of another. */
    int64_t (*difference)(const fh_kept_fields *fields, uint32_t site, unsigned state, unsigned other);
    /* Makes the first `count` attempts, and returns how many were accepted. */
    uint32_t (*attempt)(fh_kept_fields *fields, fh_metropolis *walk, uint8_t *spin, size_t count);
} fh_kept_field_kernels;
FH_DECLARE_KERNELS(fh_kept_field_kernels);
