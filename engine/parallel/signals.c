#include "parallel/signals.h"

#include <signal.h>
#include <stddef.h>
#include <unistd.h>

static sigset_t stop_signals(void)
{
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGINT);
    sigaddset(&signals, SIGTERM);
    sigaddset(&signals, SIGUSR1);
    return signals;
}

/* A library may have started threads before we blocked anything, as OpenBLAS does under GSL. One that gets a
 * stop signal blocks it from then on, and sends it again, until it stays pending. */
static void pass_on(int number, siginfo_t *facts, void *context)
{
    (void)facts;
    sigaddset(&((ucontext_t *)context)->uc_sigmask, number);
    kill(getpid(), number);
}

/* The same. Its address records that the signal was ignored before. */
static void pass_on_ignored(int number, siginfo_t *facts, void *context)
{
    pass_on(number, facts, context);
}

/* A handler of someone else's stays. */
static void set_handler(int number, bool held)
{
    struct sigaction action;
    sigaction(number, NULL, &action);
    if (held && (action.sa_handler == SIG_DFL || action.sa_handler == SIG_IGN)) {
        action.sa_sigaction = action.sa_handler == SIG_IGN ? pass_on_ignored : pass_on;
        action.sa_flags = SA_SIGINFO | SA_RESTART;
        sigaction(number, &action, NULL);
    } else if (!held && (action.sa_sigaction == pass_on || action.sa_sigaction == pass_on_ignored)) {
        signal(number, action.sa_sigaction == pass_on ? SIG_DFL : SIG_IGN);
    }
}

void fh_hold_stop_signals(bool held)
{
    const sigset_t signals = stop_signals();
    pthread_sigmask(SIG_BLOCK, &signals, NULL);
    set_handler(SIGINT, held);
    set_handler(SIGTERM, held);
    set_handler(SIGUSR1, held);
    if (!held)
        pthread_sigmask(SIG_UNBLOCK, &signals, NULL);
}

const char *fh_stop_signal_pending(void)
{
    const sigset_t signals = stop_signals();
    sigset_t pending;
    int taken;
    sigpending(&pending);
    if (!(sigismember(&pending, SIGINT) || sigismember(&pending, SIGTERM) ||
          sigismember(&pending, SIGUSR1)) ||
        sigwait(&signals, &taken) != 0)
        return NULL;
    return taken == SIGINT ? "SIGINT" : taken == SIGTERM ? "SIGTERM" : "SIGUSR1";
}
