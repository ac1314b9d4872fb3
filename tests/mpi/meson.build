launcher = find_program('mpiexec', 'mpirun')
# Open MPI's consent to a container's root and to more ranks than cores. Others ignore it.
ranks_environment = {
  'OMPI_ALLOW_RUN_AS_ROOT': '1',
  'OMPI_ALLOW_RUN_AS_ROOT_CONFIRM': '1',
  'OMPI_MCA_rmaps_base_oversubscribe': '1',
  'OMPI_MCA_plm_rsh_agent': 'false',
  'OMPI_MCA_mpi_yield_when_idle': '1',
  'PRTE_MCA_rmaps_default_mapping_policy': ':oversubscribe',
  'OMP_NUM_THREADS': '1',
}

# What tests build with mpicc needs the run times of the library's compiler, such as its OpenMP.
if not compiler_has_mpi
  ranks_environment += {'OMPI_CC': ' '.join(cc.cmd_array()), 'MPICH_CC': ' '.join(cc.cmd_array())}
endif

if get_option('b_sanitize').contains('address')
  # MPI's libraries keep no frame pointers, so only the slow unwinder finds their names.
  ranks_environment += {
    'LSAN_OPTIONS': 'fast_unwind_on_malloc=0:print_suppressions=0:suppressions=' + meson.current_source_dir() / 'foreign_leaks.txt',
  }
endif

foreach suite : ['adapt', 'errors', 'particles', 'multigrid', 'host', 'results', 'stepping', 'traffic', 'trust']
  program = executable(
    suite,
    suite + '.c',
    'ranks.c',
    suite == 'errors' ? fault_sources : [],
    c_args: test_args,
    link_args: suite == 'adapt' ? '-Wl,--wrap=sph_allocate' : [],
    link_with: test_support,
    include_directories: '..',
    dependencies: test_dependencies,
  )
  foreach ranks : suite == 'errors' ? ['2', '3'] : ['1', '2', '3', '4']
    test(
      'mpi_@0@_on_@1@'.format(suite, ranks),
      launcher,
      args: ['-n', ranks, program],
      env: ranks_environment,
      suite: 'mpi',
      is_parallel: false,
      timeout: 600,
    )
  endforeach
endforeach
