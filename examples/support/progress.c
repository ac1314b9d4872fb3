#include "progress.h"

#include <stdio.h>
#include <time.h>
#include <unistd.h>

double wall_clock(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void progress_start(progress_bar *bar) {
  *bar = (progress_bar){.started = wall_clock(), .time_unit = 1};
}

/* A terminal gets one line that is redrawn; a log gets a new line now and then. */
void progress_show(progress_bar *bar, double t, double t_end) {
  const double now = wall_clock();
  if (now - bar->started < 1 || now - bar->drawn < 0.1)
    return;
  const bool terminal = isatty(STDERR_FILENO);
  if (!terminal && now - bar->drawn < 5)
    return;
  const int width = 30;
  const int filled = (int)(width * t / t_end);
  fprintf(stderr, "%s[%.*s%*s] %3.0f%%  t = %-10.4g %4.0f s%s", terminal ? "\r" : "", filled,
          "##############################", width - filled, "", 100 * t / t_end, t / bar->time_unit,
          now - bar->started, terminal ? "" : "\n");
  bar->drawn = now;
  bar->visible = terminal;
}

void progress_close(progress_bar *bar) {
  if (bar->visible)
    fprintf(stderr, "\r%70s\r", "");
  bar->visible = false;
}
