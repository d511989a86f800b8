/* What the C tests share. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "analysis/enumerate.h"
#include "analysis/summary.h"
#include "base/numeric.h"
#include "base/random.h"
#include "model/long_range.h"
#include "parallel/threads.h"
#include "potts/potts_spin.h"
#include "potts/spins.h"
#include "run/rounds.h"
#include "run/waking.h"

#define TEST(name) static void name(void **unused __attribute__((unused)))

#define assert_close(actual, expected, tolerance) check_close(actual, expected, tolerance, #actual, __LINE__)
void check_close(double actual, double expected, double tolerance, const char *what, int line);

/* Statistical tests allow this many standard errors. */
enum { STANDARD_ERRORS = 4 };
#define assert_agrees(estimate, exact)                                                                       \
    assert_close((estimate).value, exact, STANDARD_ERRORS *(estimate).error)

fh_estimate mean_of(const double *sample, int count);

/* From words such as "q=3 sigma=0.5 size=12". */
fh_spec spec_of(const char *words);
/* With the kernels in force. The word "graph" gives ten sites with uneven couplings, of all three classes. */
fh_model *model_of(const char *words);

bool serves(fh_update_kind update, const char *words);

fh_random random_stream(uint64_t seed);
/* Domains, whose walls are about `length` apart. */
void fill_spins(const fh_model *model, fh_random *random, uint32_t length, uint8_t *spin);

/* Any kind of spin, in the model's arena. */
void *random_spins(fh_model *model, fh_random *random);

fh_meter *meter_for(fh_model *model);

/* J_ij and E by plain loops, which share none of the kernels' index arithmetic. */
double coupling_between(const fh_model *model, uint32_t i, uint32_t j);
double direct_energy(const fh_model *model, const void *spins);
void enumerate_model(const fh_model *model, fh_visitor *visit, void *context);

fh_ensemble ensemble_on(const fh_model *model, fh_window window, int bins);

/* A run in memory: begun, advanced by one round, or carried to its end. */
fh_run *run_begun(const char *words);
void run_round(fh_run *run, double seconds, int jobs);
void run_to_end(fh_run *run, double seconds, int jobs);

/* A new file name, which the test removes. */
typedef struct {
    char text[512];
} scratch_path;
scratch_path scratch_file(const void *content, size_t bytes);
