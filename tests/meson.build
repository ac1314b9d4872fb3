# Tests link the static library, so that they can also reach what the shared one does not export.
internals = declare_dependency(
  link_with: sapphire_static,
  include_directories: private_includes,
  dependencies: library_dependencies + module_dependencies,
)

test_args = [
  '-Wno-unused-parameter',
  '-DTEST_DATA="@0@"'.format(meson.current_source_dir() / 'data'),
  '-DEXAMPLES="@0@"'.format(meson.project_build_root() / 'examples'),
  '-DPROJECT_VERSION="@0@"'.format(meson.project_version()),
]
if get_option('b_sanitize') != 'none'
  test_args += '-DUNDER_SANITIZER'
endif
if hdf5.found()
  test_args += '-DWITH_HDF5'
endif
test_dependencies = [internals, check, dependency('threads')]
test_support = static_library(
  'test_support',
  files('support/allocations.c', 'support/corrugated.c', 'support/files.c', 'support/host_grid.c', 'support/sample_state.c', 'support/program.c', 'support/random_problem.c', 'support/rig.c', 'support/stirred.c', 'support/testing.c'),
  c_args: test_args,
  dependencies: test_dependencies,
)

suites = ['base', 'expansion', 'mesh', 'model', 'ode', 'properties']
foreach folder : ['integrator', 'dg', 'solve', 'analysis', 'adapt', 'host', 'io']
  subdir(folder)
endforeach

foreach suite : suites
  program = executable(
    suite.underscorify(),
    suite + '.c',
    c_args: test_args,
    link_with: test_support,
    dependencies: test_dependencies,
  )
  test(suite.underscorify(), program, suite: suite.split('/')[0], timeout: 1200)
  # Debian keeps OpenBLAS's builds side by side, and a host may bring either.
  foreach build : suite == 'host/loop' ? ['pthread', 'openmp'] : []
    folder = '/usr/lib' / host_machine.cpu() + '-linux-gnu' / 'openblas-' + build
    if import('fs').is_dir(folder)
      preloading = {
        'LD_PRELOAD': folder / 'libopenblas.so.0',
        'ASAN_OPTIONS': 'verify_asan_link_order=0',
        'CK_RUN_CASE': 'species_run_inside_the_hosts_parallel_region',
      }
      test('host_loop_' + build, program, env: preloading, suite: 'host', timeout: 1200)
    endif
  endforeach
endforeach

# Debian's Python modules belong to its own interpreter, which need not be first on the path.
python = import('python').find_installation(
  import('fs').exists('/usr/bin/python3') ? '/usr/bin/python3' : 'python3',
  modules: ['h5py', 'matplotlib', 'vtkmodules'],
  required: false,
)
write_samples = executable(
  'write_samples',
  'io/write_samples.c',
  c_args: test_args,
  link_with: test_support,
  dependencies: test_dependencies,
)
if python.found()
  test(
    'read_back',
    python,
    args: [files('io/read_back.py'), write_samples, files('../docs/files.md'), hdf5.found().to_string()],
    suite: 'io',
    timeout: 300,
  )
endif

subdir('reference')
subdir('failure')
if mpi.found()
  subdir('mpi')
endif
subdir('packaging')
subdir('manual')
subdir('benchmarks')
subdir('fuzz')
if is_variable('examples')
  subdir('examples')
endif
