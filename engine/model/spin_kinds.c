#include "model/spin_kinds.h"

#include <math.h>

fh_spin_traits fh_traits_of(fh_spin_kind kind, double q)
{
    if (kind == FH_VECTOR)
        return (fh_spin_traits){1, q - 1, 1, 0, 1 / q, 0.7 / q, q};
    if (kind == FH_NEMATIC) /* the transition is that of Maier and Saupe */
        return (fh_spin_traits){1, 2, 0.5, 0, 0.2, 0.25, 4.541};
    return (fh_spin_traits){
        q, 0, 0, -1 / q, (q - 1) / (q * q), 1 / q, q == 2 ? 2 : 2 * (q - 1) * log(q - 1) / (q - 2)};
}
