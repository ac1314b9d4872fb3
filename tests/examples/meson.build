programs = {}
foreach suite : ['messages'] + (mpi.found() ? ['parallel'] : [])
  programs += {
    suite: executable(
      'examples_' + suite,
      suite + '.c',
      c_args: test_args + ('mhd-coupling' in examples ? ['-DWITH_MHD'] : []),
      link_with: test_support,
      include_directories: '..',
      dependencies: test_dependencies,
    ),
  }
endforeach
test('examples_messages', programs['messages'], suite: 'examples', is_parallel: false, timeout: 600)

if mpi.found()
  launching = ranks_environment + {'LAUNCHER': launcher.full_path()}
  test(
    'examples_parallel',
    programs['parallel'],
    env: launching,
    suite: 'examples',
    is_parallel: false,
    timeout: 1200,
  )
  if python.found() and hdf5.found()
    test(
      'examples_pieces',
      python,
      args: [files('pieces.py'), meson.project_build_root() / 'examples'],
      env: launching,
      suite: 'examples',
      is_parallel: false,
      timeout: 600,
    )
  endif
endif
