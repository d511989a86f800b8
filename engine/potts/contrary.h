/* Over-relaxation of the colours of clusters, in the way of Neal's ordered over-relaxation (1995).
 *
 * Rank the states by how many sites outside the largest cluster have them. If that cluster had the r-th
 * commonest, it takes the r-th rarest, once the others are coloured anew. All ranks are equally likely for
 * given bonds, so this is as exact as a free choice. But m goes on in the way that the bonds have taken it.
 */
#pragma once

#include "update/forest.h"

/* As fh_forest_colour, for a forest whose bonds were placed on `spin`. */
void fh_colour_contrary(fh_forest *forest, const uint8_t *spin, uint8_t *coloured, fh_random *random);
