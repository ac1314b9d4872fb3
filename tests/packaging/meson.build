# These take the library as a user does: installed, and with no sanitizer's run time to link.
if meson.is_subproject() or get_option('default_library') != 'both' or get_option('b_sanitize') != 'none' or get_option('b_coverage')
  subdir_done()
endif

packaging_environment = {
  'SOURCE_DIR': meson.project_source_root(),
  'BUILD_DIR': meson.project_build_root(),
  'SUNDIALS_PREFIX': sundials_prefix,
  'HAS_HDF5': hdf5.found().to_string(),
  'CC': ' '.join(cc.cmd_array()),
}
# The two that build the library come first, so that they run side by side.
packaging_tests = ['dist', 'subproject', 'exports', 'cmake', 'modules']
if add_languages('cpp', required: false, native: false)
  packaging_environment += {'CXX': ' '.join(meson.get_compiler('cpp').cmd_array())}
  packaging_tests += ['link', 'headers']
endif
if mpi.found()
  packaging_environment += ranks_environment
  packaging_tests += 'mpi'
endif

foreach name : packaging_tests
  test(
    'packaging_' + name,
    find_program(name + '.sh'),
    args: name == 'mpi' ? [launcher.full_path()] : [],
    env: packaging_environment,
    depends: [sapphire, sapphire_static],
    suite: 'packaging',
    timeout: 900,
  )
endforeach
