/* SIGINT, SIGTERM and SIGUSR1 ask for a checkpoint and a stop. They are held back and polled, which needs
 * neither a handler nor a global flag. Threads inherit the hold. */
#pragma once

#include <stdbool.h>

void fh_hold_stop_signals(bool held);

/* Takes one signal that has arrived and returns its name, or NULL. */
const char *fh_stop_signal_pending(void);
