/* Smoothing of values on an even grid. Positions and widths are in grid steps. */
#pragma once

#include <stdbool.h>

/* A local polynomial of degree 1 or 2, fitted with `weight` times a Gaussian of the given width. Points of
 * weight 0 are ignored, and filled in as by fh_fill_gaps. False if every weight is 0. */
bool fh_smooth_locally(const double *value, const double *weight, int count, int degree, double width,
                       double *smooth);

/* The same at one point. */
double fh_smooth_at(const double *value, const double *weight, int count, int degree, double width,
                    int centre);

/* Replaces values of weight 0: linearly between known ones, by the nearest one at the ends. False if every
 * weight is 0. */
bool fh_fill_gaps(double *value, const double *weight, int count);

/* The derivative of the least-squares cubic spline whose knots are about `spacing` apart. False if there
 * are fewer than 4 points, or no memory. */
bool fh_spline_slopes(const double *value, int count, double spacing, double *slope);
