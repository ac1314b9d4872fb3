interpreter = find_program('python3')

# The programs are built as a user's are, through pkg-config.
manual_args = [
  '--compiler=' + ' '.join(cc.cmd_array()),
  '--package=' + meson.project_build_root() / 'pkgconfig' / 'sapphire-uninstalled.pc',
]
manual_environment = {'OMP_NUM_THREADS': '1', 'OPENBLAS_NUM_THREADS': '1'}
if get_option('b_sanitize') != 'none'
  manual_args += '--flag=-fsanitize=' + get_option('b_sanitize')
endif
if get_option('b_coverage')
  manual_args += '--flag=--coverage'
endif
if hdf5.found()
  manual_args += '--feature=hdf5'
endif
if mpi.found()
  manual_args += [
    '--feature=mpi',
    '--mpicc=' + find_program('mpicc').full_path(),
    '--mpiexec=' + launcher.full_path(),
  ]
  manual_environment += ranks_environment
endif

test('manual_text', interpreter, args: ['-B', files('check_text.py')], suite: 'manual')
test(
  'manual_code',
  interpreter,
  args: ['-B', files('check_code.py'), manual_args],
  env: manual_environment,
  depends: sapphire,
  suite: 'manual',
  timeout: 600,
)
