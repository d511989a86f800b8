#include "analysis/fisher_zero.h"

#include <complex.h>

static const fh_fisher_zero none = {NAN, NAN, NAN};

/* Z is taken with the energy counted from `origin`, which keeps its phase from turning fast. A step is at
 * most `longest`. */
static fh_fisher_zero newton(const fh_spectrum *spectrum, double complex beta, double origin, double longest)
{
    double probability[FH_COUNT(spectrum->line)];
    for (int steps = 0; steps < 24; steps++) {
        double complex z = 0, slope = 0;
        fh_canonical_lines(spectrum, creal(beta), probability);
        for (int n = 0; n < spectrum->count; n++) {
            const double energy = spectrum->line[n].energy - origin, phase = -cimag(beta) * energy;
            const double complex term =
                probability[n] > 1e-12 ? probability[n] * (cos(phase) + I * sin(phase)) : 0;
            z += term;
            slope -= energy * term;
        }
        const double complex step = -z / slope;
        beta += step * fmin(1, longest / cabs(step));
        if (cabs(step) < 1e-4 * longest)
            return (fh_fisher_zero){creal(beta), fabs(cimag(beta)), cabs(slope)};
    }
    return none;
}

/* Two sharp phases put it at pi/2 over the standard deviation of E, and a critical point near 3. */
fh_fisher_zero fh_first_fisher_zero(const fh_spectrum *spectrum, double beta)
{
    const fh_averages mean = fh_canonical(spectrum, beta);
    const double unit = 1 / sqrt(mean.variance);
    fh_fisher_zero first = none;
    for (int halves = 3; halves <= 8 && isfinite(unit); halves++) {
        const fh_fisher_zero zero = newton(spectrum, beta + I * (halves * unit / 2), mean.energy, unit / 2);
        if (fabs(zero.real - beta) < 3 * unit && zero.real > 0 && !(zero.imaginary > first.imaginary))
            first = zero;
    }
    return first;
}

fh_fisher_zero fh_follow_fisher_zero(const fh_spectrum *spectrum, fh_fisher_zero start)
{
    if (isnan(start.real))
        return none;
    const fh_averages mean = fh_canonical(spectrum, start.real);
    return newton(spectrum, start.real + I * start.imaginary, mean.energy, 0.5 / sqrt(mean.variance));
}

/* The skewness within a bin is taken as 1. */
double fh_fisher_zero_blur(const fh_spectrum *spectrum, fh_fisher_zero zero)
{
    double probability[FH_COUNT(spectrum->line)], sum = 0;
    fh_canonical_lines(spectrum, zero.real, probability);
    for (int n = 1; n < spectrum->count; n++)
        if (spectrum->line[n].bin == spectrum->line[n - 1].bin) {
            const double turn =
                zero.imaginary * (spectrum->line[n].energy - spectrum->line[n - 1].energy) / 2;
            sum += (probability[n] + probability[n - 1]) * turn * turn * turn / 6;
        }
    return sum / zero.slope;
}
