/* What passes between the leader and its helper ranks. All ranks run one binary, so structs go as bytes. A
 * build without MPI has no helpers, and never passes any. */
#pragma once

#include "run/walker.h"

#ifdef FH_WITH_MPI
#include <mpi.h>
#endif

typedef struct {
    enum { FH_QUIT, FH_OPEN_MODEL, FH_CLOSE_MODEL, FH_PERFORM, FH_FETCH } kind;
    uint64_t key;
    fh_model_spec model;
    size_t coupling_bytes, array_bytes; /* that follow */
    size_t tasks;                       /* that follow */
    int threads;
    int64_t replica; /* to fetch */
    bool with_data, with_spins;
    size_t byproduct_sums;
} fh_command;

typedef struct {
    uint64_t key;
    int64_t replica, window;
    double cost;
    fh_assignment assignment;
    bool with_data, with_spins; /* which follow; the ensemble comes with the data */
} fh_task_header;

typedef enum { FH_SEND, FH_RECEIVE } fh_direction;

void fh_send(int peer, const void *data, size_t bytes);
void fh_receive(int peer, void *data, size_t bytes);

void fh_pass_data(fh_direction direction, int peer, fh_walker *walker, size_t byproduct_sums);

/* What a command to fetch asks for. */
void fh_pass_walker(fh_direction direction, int peer, fh_walker *walker, const fh_model *model,
                    const fh_command *command);

/* The walker's report, and any matrix or series that the task has made. */
void fh_pass_results(fh_direction direction, int peer, const fh_task *task);
