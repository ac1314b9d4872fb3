example_programs = []
foreach name, program : examples
  example_programs += program
endforeach
common = {'depends': example_programs, 'suite': 'examples', 'timeout': 1200}
launching = mpi.found() ? ranks_environment + {'LAUNCHER': launcher.full_path()} : {}
has_mhd = 'mhd-coupling' in examples

suites = ['paper', 'oblique', 'cooling', 'filter', 'blast', 'adapt', 'messages']
suites += has_mhd ? ['mhd'] : []
suites += has_mhd and hdf5.found() ? ['resume'] : []
suites += mpi.found() ? ['parallel'] : []
foreach suite : suites
  program = executable(
    suite,
    suite + '.c',
    c_args: test_args + (has_mhd ? ['-DWITH_MHD'] : []),
    link_with: test_support,
    include_directories: '..',
    dependencies: test_dependencies,
  )
  test('examples_' + suite, program, env: suite == 'parallel' ? launching : {}, kwargs: common)
endforeach

if python.found()
  folder = meson.project_build_root() / 'examples'
  test('examples_plots', python, args: [files('plots.py', '../../examples/plot.py'), folder], kwargs: common)
  if mpi.found() and hdf5.found()
    test('examples_pieces', python, args: [files('pieces.py'), folder], env: launching, kwargs: common)
  endif
endif
