# Callbacks ignore most of their arguments, and C11 cannot leave those unnamed.
callback_args = ['-Wno-unused-parameter']

example_support = static_library(
  'example_support',
  files(
    'support/adaptive.c',
    'support/example.c',
    'support/launcher.c',
    'support/options.c',
    'support/progress.c',
    'support/ranks.c',
    'support/run.c',
    'support/shock.c',
    'support/tables.c',
    'support/warnings.c',
  ),
  c_args: callback_args + (mpi.found() ? ['-DWITH_MPI'] : []),
  dependencies: [sapphire_dep, math, mpi],
)

examples = {
  'quickstart': executable(
    'quickstart',
    files('quickstart.c', 'support/launcher.c', 'support/run_once.c'),
    c_args: callback_args,
    dependencies: [sapphire_dep, math],
  ),
}
if mpi.found()
  examples += {
    'quickstart-mpi': executable(
      'quickstart-mpi',
      'quickstart-mpi.c',
      c_args: callback_args,
      dependencies: [sapphire_dep, math, mpi],
    ),
  }
endif
foreach name : ['convergence', 'gyro-advection', 'closure', 'parallel-shock', 'oblique-shock', 'synchrotron-cooling', 'blast-wave']
  examples += {
    name: executable(
      name,
      name + '.c',
      c_args: callback_args,
      link_with: example_support,
      dependencies: [sapphire_dep, math],
    ),
  }
endforeach

# Only this example needs a C++ compiler.
if add_languages('cpp', required: false, native: false)
  examples += {
    'mhd-coupling': executable(
      'mhd-coupling',
      files(
        'mhd/bell.cpp',
        'mhd/coupling.cpp',
        'mhd/gas.cpp',
        'mhd/main.cpp',
        'mhd/modified_shock.cpp',
        'mhd/run.cpp',
        'mhd/shock.cpp',
        'mhd/standing_shock.cpp',
        'mhd/two_fluid.cpp',
      ),
      cpp_args: ['-Wconversion', '-Wshadow'],
      override_options: ['cpp_std=c++17'],
      link_with: example_support,
      dependencies: [sapphire_dep, math],
    ),
  }
endif
