#include "run/record.h"

#include <stdio.h>
#include <unistd.h>

#include "run/rounds.h"
#include "store/disk.h"

enum { LARGEST_FILE = 1000000 };

static void checkpoint_path(const char *path, char checkpoint[FH_PATH_ROOM])
{
    snprintf(checkpoint, FH_PATH_ROOM, "%s.flathist-checkpoint", path);
}

bool fh_run_save(fh_run *run, const char *path, fh_status *status)
{
    char temporary[FH_PATH_ROOM], checkpoint[FH_PATH_ROOM];
    fh_path_beside(path, "flathist-new", temporary);
    checkpoint_path(path, checkpoint);
    fh_run_collect(run);
    if (!fh_run_write(run, temporary, path, true, status))
        return false;
    const double series_bytes = 16 * (double)(fh_run_series_length(run) * fh_replicas(&run->spec));
    const fh_couplings *couplings = run->spec.model.couplings;
    if (fh_file_bytes(temporary) >
        LARGEST_FILE + series_bytes + (couplings ? 16 * (double)couplings->count : 0))
        return fh_replace_file(temporary, checkpoint, status) &&
               fh_run_write(run, temporary, path, false, status) && fh_replace_file(temporary, path, status);
    if (!fh_replace_file(temporary, path, status))
        return false;
    unlink(checkpoint);
    return true;
}

fh_run *fh_run_with_walkers(fh_run *run, const char *path, fh_status *status)
{
    char checkpoint[FH_PATH_ROOM];
    checkpoint_path(path, checkpoint);
    if (run->walker || !fh_path_exists(checkpoint))
        return run;
    fh_run *whole = fh_run_load(checkpoint, status);
    const bool stale =
        whole &&
        (fh_spec_hash(&whole->spec, FH_ROLE_IDENTITY) != fh_spec_hash(&run->spec, FH_ROLE_IDENTITY) ||
         whole->produced < run->produced || whole->learner.sweeps < run->learner.sweeps);
    fh_run_free(stale ? whole : run);
    return stale ? run : whole;
}
