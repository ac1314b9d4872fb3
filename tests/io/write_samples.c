/* Writes the sample state on every kind of mesh, for read_back.py. */
#include "support/sample_state.h"

#include <stdio.h>

int main(void) {
  for (int kind = 1; kind < 8; kind++) {
    rig r = sample_rig(kind / 2, kind % 2);
    sapphire_series *series = NULL;
    char name[32];
    (void)snprintf(name, sizeof name, "<%d> & \"é\"", kind);
    OK(sapphire_series_create(name, &series));
    if (kind == 7)
      OK(sapphire_series_set_momentum(series, 2.2));
    OK(sapphire_series_add_moment(series, SAPPHIRE_MOMENT_NUMBER_DENSITY));
    OK(sapphire_series_add_moment(series, SAPPHIRE_MOMENT_PRESSURE_TENSOR));
    OK(sapphire_series_write(series, r.state));
    if (kind == 5 && sapphire_state_save(r.state, "state.h5", 2, (double[]){3.5, -2}))
      puts(sapphire_last_error());
    sapphire_series_destroy(series);
    rig_end(&r);
  }
  return 0;
}
