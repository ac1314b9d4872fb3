benchmark_support = static_library(
  'benchmark_support',
  files('fields.c', 'measure.c'),
  c_args: test_args + ['-ffp-contract=fast'],
  include_directories: '..',
  dependencies: test_dependencies,
)

# OpenBLAS's pthread build starts a thread that spins for the first 0.1 s of a process, on a core
# that OpenMP needs.
benchmark_environment = {'OPENBLAS_NUM_THREADS': '1'}

foreach name : ['operator', 'background', 'solvers', 'corrugated', 'sizes', 'galaxy', 'scaling', 'coupling', 'krylov', 'ring']
  program = executable(
    name,
    name + '.c',
    c_args: test_args,
    include_directories: '..',
    link_with: [benchmark_support, test_support],
    dependencies: test_dependencies,
  )
  benchmark(name, program, env: benchmark_environment, timeout: name == 'galaxy' ? 7200 : 1200)
endforeach

umfpack = cc.find_library('umfpack', has_headers: ['suitesparse/umfpack.h'], required: false)
openblas = dependency('openblas', required: false)
if umfpack.found() and openblas.found()
  program = executable(
    'libraries',
    'libraries.c',
    c_args: test_args,
    include_directories: '..',
    link_with: [benchmark_support, test_support],
    dependencies: test_dependencies + [umfpack, openblas],
  )
  benchmark('libraries', program, env: benchmark_environment, timeout: 1200)
endif

if is_variable('examples')
  benchmark(
    'load',
    find_program('load.py'),
    args: meson.project_build_root() / 'examples',
    depends: [examples['gyro-advection'], examples['parallel-shock'], examples['oblique-shock']],
    timeout: 1200,
  )
  benchmark(
    'cases',
    find_program('cases.py'),
    args: meson.project_build_root() / 'examples',
    depends: [examples['closure'], examples['gyro-advection'], examples['parallel-shock'], examples['oblique-shock']],
    env: benchmark_environment,
    timeout: 1200,
  )
endif

if mpi.found() and is_variable('examples')
  program = executable(
    'ranks',
    'ranks.c',
    '../mpi/ranks.c',
    c_args: test_args,
    include_directories: '..',
    link_with: [benchmark_support, test_support],
    dependencies: test_dependencies,
  )
  benchmark(
    'ranks',
    find_program('ranks.py'),
    args: [launcher.full_path(), program, examples['oblique-shock']],
    env: benchmark_environment + ranks_environment,
    timeout: 1200,
  )
endif
