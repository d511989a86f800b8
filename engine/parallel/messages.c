#include "parallel/messages.h"

#include "ensemble/transitions.h"

void fh_send(int peer, const void *data, size_t bytes)
{
#ifdef FH_WITH_MPI
    MPI_Send(data, (int)bytes, MPI_BYTE, peer, 0, MPI_COMM_WORLD);
#else
    (void)peer, (void)data, (void)bytes;
#endif
}

void fh_receive(int peer, void *data, size_t bytes)
{
#ifdef FH_WITH_MPI
    MPI_Recv(data, (int)bytes, MPI_BYTE, peer, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
#else
    (void)peer, (void)data, (void)bytes;
#endif
}

static void pass(fh_direction direction, int peer, void *data, size_t bytes)
{
    if (direction == FH_SEND)
        fh_send(peer, data, bytes);
    else
        fh_receive(peer, data, bytes);
}

void fh_pass_data(fh_direction direction, int peer, fh_walker *walker, size_t byproduct_sums)
{
    void *spin = walker->data.now.spin;
    pass(direction, peer, &walker->data,
         offsetof(fh_walker_data, tally.byproduct) + byproduct_sums * sizeof(double));
    walker->data.now.spin = spin;
}

void fh_pass_walker(fh_direction direction, int peer, fh_walker *walker, const fh_model *model,
                    const fh_command *command)
{
    if (command->with_data)
        fh_pass_data(direction, peer, walker, command->byproduct_sums);
    if (command->with_spins)
        pass(direction, peer, walker->data.now.spin, fh_configuration_bytes(model));
}

void fh_pass_results(fh_direction direction, int peer, const fh_task *task)
{
    fh_walker *walker = task->walker;
    pass(direction, peer, &walker->report, sizeof walker->report);
    if (task->assignment.protocol.count_transitions)
        pass(direction, peer, walker->matrix,
             fh_matrix_size(task->ensemble->whole.bins, &task->model->scales) * sizeof(double));
    if (task->assignment.time_series)
        pass(direction, peer, walker->series,
             (size_t)task->assignment.protocol.sweeps * sizeof *walker->series);
}
