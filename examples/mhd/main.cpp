/* A small MHD code with the library as its cosmic-ray module. */
#include "run.hpp"

#include <stdexcept>

namespace {

struct Case {
  void (*run)(example &, const Settings &);
  double t_end, output_interval;
};

enum { SHOCK, MODIFIED_SHOCK, BELL };
constexpr Case cases[] = {{run_shock, 120, 10}, {run_modified_shock, 120, 10}, {run_bell, 12, 1}};

const Case &read_command_line(example &e, Settings &settings, int argc, char **argv) {
  int chosen = SHOCK;
  const option own[] = {
      {"case", OPTION_CHOICE, &chosen,
       "the problem; bell has --t-end=12 --output-interval=1 by default", 0, 0,
       "shock|modified-shock|bell"},
      {"refine", OPTION_REAL, &settings.refinement,
       "divides the cells' widths and the time between exchanges", 0.25, 16, nullptr},
      {"mach", OPTION_REAL, &settings.mach, "the sonic Mach number, for shock", 2, 30, nullptr},
      {"drift", OPTION_REAL, &settings.drift, "the cosmic rays' drift over c, for bell", 0.07, 0.3,
       nullptr},
      {}};
  example_parse(&e, argc, argv, own);
  if (chosen != SHOCK && option_is_given("mach", argc, argv))
    options_refuse(e.name, "--mach needs --case=shock");
  if (chosen != BELL && option_is_given("drift", argc, argv))
    options_refuse(e.name, "--drift needs --case=bell");
  if (!option_is_given("t-end", argc, argv))
    e.t_end = cases[chosen].t_end;
  if (!option_is_given("output-interval", argc, argv))
    e.output_interval = cases[chosen].output_interval;
  for (int probe = 0; probe < e.probes.count; probe++)
    e.probes.coordinates[probe][0] *= length_unit();
  return cases[chosen];
}

} // namespace

int main(int argc, char **argv) {
  example e = {};
  e.name = "mhd-coupling";
  e.summary = "A one-dimensional MHD code with cosmic rays. Times and lengths are in its units.";
  e.t_end = cases[SHOCK].t_end;
  e.output_interval = cases[SHOCK].output_interval;
  e.tolerance = 1e-3;
  try {
    Settings settings;
    read_command_line(e, settings, argc, argv).run(e, settings);
  } catch (const std::invalid_argument &error) {
    options_refuse(e.name, "%s", error.what());
  } catch (const std::exception &error) {
    ranks_fail(1, "%s", error.what());
  }
  example_finish(&e);
  return 0;
}
