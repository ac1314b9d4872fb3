/* A progress bar on standard error, which appears once a run has taken a second. */
#pragma once

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct progress_bar {
  double started, drawn; /* wall-clock times */
  double time_unit;      /* t is shown in multiples of this, which starts as 1 */
  bool visible;
} progress_bar;

double wall_clock(void);

void progress_start(progress_bar *bar);
void progress_show(progress_bar *bar, double t, double t_end);
void progress_close(progress_bar *bar);

#ifdef __cplusplus
}
#endif
