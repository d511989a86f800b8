/* The life of a helper rank. These exist only in a build with MPI. */
#pragma once

void fh_serve_leader(int leader);

/* For a failure that cannot be told to the other ranks. It ends them all; the checkpoints stand. */
_Noreturn void fh_end_job(const char *cause);
