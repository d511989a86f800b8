#include <gsl/gsl_errno.h>
#include <gsl/gsl_min.h>
#include <math.h>

#include "ensemble/spectrum.h"

/* The response against u = ln(beta/origin)/step, in which a peak is a few units wide at any size. */
typedef struct {
    const fh_spectrum *spectrum;
    fh_response response;
    double origin, step;
} curve;

static double depth_at(double u, void *context)
{
    const curve *c = context;
    return -fh_canonical(c->spectrum, c->origin * exp(u * c->step)).response[c->response];
}

/* A change of ln(beta) that moves the mean energy by a fraction of its standard deviation. */
static double gentle_step(const fh_averages *mean, double beta)
{
    return fmin(0.03, 0.25 / (beta * sqrt(mean->variance)));
}

fh_peak fh_climb_to_peak(const fh_spectrum *spectrum, fh_response response, double beta)
{
    const fh_peak none = {NAN, NAN};
    if (isnan(beta) || spectrum->count < 2)
        return none;
    const fh_averages start = fh_canonical(spectrum, beta);
    curve c = {spectrum, response, beta, gentle_step(&start, beta)};
    double u = 0, left = depth_at(-1, &c), middle = depth_at(0, &c), right = depth_at(1, &c);
    for (int steps = 0; !(middle < left && middle < right); steps++) {
        if (steps == 200)
            return none;
        u += left < right ? -1 : 1;
        left = depth_at(u - 1, &c);
        middle = depth_at(u, &c);
        right = depth_at(u + 1, &c);
    }
    gsl_function function = {depth_at, &c};
    gsl_min_fminimizer *brent = gsl_min_fminimizer_alloc(gsl_min_fminimizer_brent);
    if (!brent)
        return none;
    /* GSL's tolerance is relative to the abscissa, so keep that away from zero. */
    c.origin *= exp((u - 10) * c.step);
    int code = gsl_min_fminimizer_set_with_values(brent, &function, 10, middle, 9, left, 11, right);
    for (int n = 0; n < 60 && code == GSL_SUCCESS && brent->x_upper - brent->x_lower > 1e-5; n++)
        code = gsl_min_fminimizer_iterate(brent);
    const fh_peak peak = {c.origin * exp(brent->x_minimum * c.step), -brent->f_minimum};
    gsl_min_fminimizer_free(brent);
    return peak;
}

/* The best local maximum of each response between two temperatures. A step that moves the mean energy too
 * far is halved, so that a first-order transition cannot be stepped over. */
static void scan(const fh_spectrum *spectrum, double from, double to, fh_peak best[FH_RESPONSES])
{
    fh_averages here = fh_canonical(spectrum, from), before = here;
    for (int r = 0; r < FH_RESPONSES; r++)
        best[r] = (fh_peak){NAN, -INFINITY};
    for (double beta = from; beta < to;) {
        double step = gentle_step(&here, beta);
        fh_averages next = fh_canonical(spectrum, beta * exp(step));
        while (here.energy - next.energy > 0.5 * sqrt(here.variance) + 1e-6 / beta && step > 1e-10) {
            step /= 2;
            next = fh_canonical(spectrum, beta * exp(step));
        }
        for (int r = 0; r < FH_RESPONSES; r++) {
            const double height = here.response[r];
            if (height > before.response[r] && height >= next.response[r] && height > best[r].height)
                best[r] = (fh_peak){beta, height};
        }
        before = here;
        here = next;
        beta *= exp(step);
    }
}

void fh_find_peaks(const fh_spectrum *spectrum, const fh_scales *scales, fh_peak peak[FH_RESPONSES])
{
    fh_peak nearby[FH_RESPONSES];
    scan(spectrum, 0.05 * fh_beta_scale(scales),
         fmin(2 * fh_coldest_of_all(scales), 1 / fh_lowest_temperature(scales)), peak);
    scan(spectrum, 0.7 * fmin(peak[FH_CV].beta, peak[FH_CHI].beta), 1.3 * peak[FH_CV].beta, nearby);
    peak[FH_BINDER] = nearby[FH_BINDER];
    for (int r = 0; r < FH_RESPONSES; r++)
        peak[r] = fh_climb_to_peak(spectrum, (fh_response)r, peak[r].beta);
}
