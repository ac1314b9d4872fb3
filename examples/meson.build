# Callbacks ignore most of their arguments, and C11 cannot leave those unnamed.
callback_args = ['-Wno-unused-parameter']

ranks_args = []
ranks_dependencies = []
ranks_module = []
if mpi.found()
  ranks_module = shared_library('example-ranks', 'support/ranks_mpi.c', dependencies: mpi, name_suffix: 'so')
  ranks_args = ['-DWITH_MPI', '-DRANKS_MODULE="libexample-ranks.so"', '-DRANKS_FOLDER="@0@"'.format(meson.current_build_dir())]
  ranks_dependencies = mpi_headers + [dependency('dl')]
endif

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
  c_args: callback_args + ranks_args,
  dependencies: [sapphire_dep, math] + ranks_dependencies,
)
supported = {
  'link_with': example_support,
  'link_depends': ranks_module,
  'build_rpath': host_machine.system() == 'darwin' ? '@loader_path' : '$ORIGIN',
  'dependencies': [sapphire_dep, math],
}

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
      kwargs: supported,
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
      kwargs: supported,
    ),
  }
endif
