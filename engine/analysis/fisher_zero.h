/* The zero of Z(beta) that lies nearest to the real axis (Fisher, 1965). Its imaginary part goes as
 * pi/(N latent heat) at a first-order transition, and as L^(-1/nu) at a continuous one. */
#pragma once

#include "ensemble/spectrum.h"

/* The parts of a complex beta. All is NaN where none was found. */
typedef struct {
    double real, imaginary;
    double slope; /* |dZ/dbeta| there, over Z(real) */
} fh_fisher_zero;

/* Searches within a few widths of the peak of C_v at `beta`. */
fh_fisher_zero fh_first_fisher_zero(const fh_spectrum *spectrum, double beta);

/* The zero that Newton's method reaches from one of slightly different data. */
fh_fisher_zero fh_follow_fisher_zero(const fh_spectrum *spectrum, fh_fisher_zero start);

/* How far the third moments within the bins, which a spectrum lacks, could move it. */
double fh_fisher_zero_blur(const fh_spectrum *spectrum, fh_fisher_zero zero);
