#include "run/progress.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { BAR_WIDTH = 16 };

const char *fh_phase_name(const fh_run *run)
{
    if (fh_run_learning(run))
        return run->learner.step == FH_WARM_UP || run->learner.step == FH_PILOT ? "equilibrating"
                                                                                : "learning";
    return fh_run_sweeps_left(run) > 0 ? "production" : "finished";
}

static const char *activity(const fh_run *run)
{
    const char *phase = fh_phase_name(run);
    return !fh_run_learning(run)            ? "measuring"
           : strcmp(phase, "learning") == 0 ? "learning the weights"
                                            : phase;
}

fh_progress fh_progress_start(bool silent, int workers)
{
    const bool terminal = isatty(STDERR_FILENO);
    const double now = fh_wall_seconds();
    return (fh_progress){.silent = silent,
                         .terminal = terminal,
                         .workers = workers,
                         .start = now,
                         .next_report = now + (terminal ? 0.2 : 1)};
}

static void format_duration(double seconds, char text[32])
{
    if (seconds < 100)
        snprintf(text, 32, "%.0f s", seconds);
    else if (seconds < 6000)
        snprintf(text, 32, "%.0f min", seconds / 60);
    else
        snprintf(text, 32, "%.1f h", seconds / 3600);
}

static int terminal_width(void)
{
    struct winsize size;
    return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 1 ? size.ws_col : 80;
}

void fh_progress_report(fh_progress *progress, fh_job *const *job, size_t count)
{
    const double now = fh_wall_seconds(), elapsed = now - progress->start;
    if (progress->silent || now < progress->next_report)
        return;
    const fh_job *first = NULL;
    double cpu_left = 0;
    bool learning = false; /* which takes a time that nobody knows */
    for (size_t n = 0; n < count; n++) {
        first = !first && job[n]->run ? job[n] : first;
        learning |= job[n]->learning;
        cpu_left += job[n]->seconds_left;
    }
    if (!first)
        return;
    progress->next_report = now + (progress->terminal ? 0.2 : fh_clamp(elapsed / 4, 10, 300));
    const double workers =
        elapsed > 5 && progress->seconds_done > 1 ? progress->seconds_done / elapsed : progress->workers;
    const double left = cpu_left / workers,
                 share = progress->seconds_produced / (progress->seconds_produced + cpu_left);
    char duration[32], line[512];
    format_duration(left, duration);
    snprintf(line, sizeof line, "%3.0f%%  %s%s left  %s: %s", floor(100 * share), duration,
             learning ? " or more" : "", first->label, activity(first->run));
    if (progress->terminal) {
        const int filled = (int)(share * BAR_WIDTH);
        fprintf(stderr, "\r[%.*s%.*s] %.*s\033[K", filled, "################", BAR_WIDTH - filled,
                "----------------", FH_MAX(0, terminal_width() - BAR_WIDTH - 4), line);
        progress->drawn = true;
    } else {
        fprintf(stderr, "%s\n", line);
    }
}

void fh_progress_clear(fh_progress *progress)
{
    if (progress->drawn)
        fputs("\r\033[K", stderr);
    progress->drawn = false;
}

void fh_progress_finished(fh_progress *progress, const fh_job *job)
{
    if (progress->silent || (progress->terminal && !job->announced))
        return;
    fh_progress_clear(progress);
    fprintf(stderr, "finished %s (CPU: %.1f s learning, %.1f s measuring)\n", job->label,
            job->run->learning_seconds, job->run->production_seconds);
}
