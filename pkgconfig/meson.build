# Meson's generator would write Requires.private, whose include paths reach every user: a host with
# parallel HDF5 would get the serial headers. MPI is left out unless SUNDIALS needs it, since only the
# calls of sapphire/mpi.h draw on it, and their callers link with their own MPI's flags.
private_libs = []
foreach folder : sundials_dirs
  private_libs += ['-L' + folder, '-Wl,-rpath,' + folder]
endforeach
private_libs += sundials_flags
if sundials_needs_mpi
  # Meson does not tell a dependency's flags, but the wrappers of Open MPI and of MPICH's family do.
  # Where there is none, as with Cray's compilers, MPI is linked unasked.
  wrapper = find_program(compiler_has_mpi ? cc.cmd_array()[-1] : 'mpicc', required: false)
  foreach word : wrapper.found() ? run_command(wrapper, '-show', check: false).stdout().split() : []
    if word.startswith('-L') or word.startswith('-l') or word.startswith('-Wl,')
      private_libs += word
    endif
  endforeach
endif
private_libs += lapacke_link_args
packages = lapacke_packages + (hdf5.found() ? [hdf5.name()] : [])
if packages != []
  private_libs += run_command(
    find_program('pkg-config', 'pkgconf'),
    ['--libs', '--static', packages],
    env: {'PKG_CONFIG_PATH': ':'.join(get_option('pkg_config_path'))},
    check: true,
  ).stdout().split()
endif
# Apple's Clang links OpenMP only by its library's name.
private_libs += [cc.has_link_argument('-fopenmp') ? '-fopenmp' : '-lomp', '-lm']

# Serves programs that are built against the build folder, as the manual's are.
configure_file(
  input: 'sapphire.pc.in',
  output: 'sapphire-uninstalled.pc',
  configuration: {
    'prefix': meson.project_build_root(),
    'includedir': meson.project_source_root() / 'include',
    'libdir': '${prefix}/lib',
    'version': meson.project_version(),
    'libs': ' '.join(['-L${libdir}', '-lsapphire'] + (get_option('default_library') == 'static' ? private_libs : [])),
    'private_libs': ' '.join(private_libs),
  },
)

libs = ['-L${libdir}', '-lsapphire']
if get_option('default_library') == 'static'
  libs += private_libs
  private_libs = []
endif

configure_file(
  input: 'sapphire.pc.in',
  output: 'sapphire.pc',
  configuration: {
    'prefix': get_option('prefix'),
    'includedir': '${prefix}' / get_option('includedir'),
    'libdir': '${prefix}' / get_option('libdir'),
    'version': meson.project_version(),
    'libs': ' '.join(libs),
    'private_libs': ' '.join(private_libs),
  },
  install_dir: get_option('libdir') / 'pkgconfig',
)
