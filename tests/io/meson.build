suites += ['io/text', 'io/replacing', 'io/tables', 'io/table_fields']
if hdf5.found()
  suites += 'io/checkpoints'
endif

# This draft.c, built as on a system without posix_fallocate, takes the place of the library's.
test(
  'io_without_fallocate',
  executable(
    'without_fallocate',
    files('replacing.c', '../../lib/io/draft.c'),
    c_args: test_args + ['-DWITHOUT_FALLOCATE'],
    include_directories: '..',
    link_with: test_support,
    dependencies: test_dependencies,
  ),
  suite: 'io',
)

# Debian's serial HDF5 is thread-safe, and would hide a missing lock. Its parallel one is not.
unsafe_hdf5 = dependency('hdf5-openmpi', method: 'pkg-config', include_type: 'system', required: false)
if hdf5.found() and mpi.found() and unsafe_hdf5.found()
  test(
    'io_unsafe_hdf5',
    executable(
      'unsafe_hdf5',
      files('checkpoints.c') + modules['hdf5']['sources'],
      c_args: test_args,
      include_directories: ['..', private_includes],
      link_with: test_support,
      dependencies: [unsafe_hdf5, mpi, check] + library_dependencies,
    ),
    env: {'CK_RUN_CASE': 'threads_share_hdf5_and_a_path'},
    suite: 'io',
  )
endif
