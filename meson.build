project(
  'libsapphire',
  'c',
  version: '1.1.0',
  license: 'BSD-3-Clause',
  meson_version: '>=1.0.0',
  default_options: ['c_std=c11', 'buildtype=release', 'warning_level=2', 'default_library=both'],
)

fs = import('fs')
cc = meson.get_compiler('c')
add_project_arguments('-D_DEFAULT_SOURCE', '-Wshadow', language: 'c')
# Before version 10, GCC also warns of conversions that cannot change a value.
if cc.get_id() != 'gcc' or cc.version().version_compare('>=10')
  add_project_arguments('-Wconversion', language: 'c')
endif

# b_ndebug would not serve: in a subproject it is the host's, whose default keeps assertions.
assertions = get_option('assertions').disable_auto_if(get_option('buildtype') != 'debug').allowed()
if assertions
  add_project_arguments('-DSPH_ASSERTIONS', language: 'c')
endif

math = cc.find_library('m', required: false)
openmp = dependency('openmp')

# Each word of -Dlapacke is a flag or a library's path, or else a package of pkg-config.
lapacke_packages = []
lapacke_compile_args = []
lapacke_link_args = []
lapacke_parts = []
foreach word : get_option('lapacke').split()
  if word.startswith('-I')
    lapacke_compile_args += '-isystem' + word.substring(2)
  elif word.startswith('-D')
    lapacke_compile_args += word
  elif word.startswith('-') or fs.is_absolute(word)
    lapacke_link_args += word
  else
    lapacke_packages += word
    lapacke_parts += dependency(word, method: 'pkg-config', include_type: 'system')
  endif
endforeach
lapacke_parts += declare_dependency(compile_args: lapacke_compile_args, link_args: lapacke_link_args)
# Some builds of a provider, such as Debian's OpenBLAS, leave the C interface to a library of its own.
if not cc.has_function('LAPACKE_dsbev_work', dependencies: [lapacke_parts, math])
  interface = dependency('lapacke', method: 'pkg-config', include_type: 'system', required: false)
  if interface.found() and lapacke_link_args == [] and lapacke_packages != []
    lapacke_packages = ['lapacke'] + lapacke_packages
    # The shared liblapacke loads three more libraries into every program, for the sake of two thin
    # wrappers. Its archive is taken instead, if a shared library can hold it.
    archive = cc.find_library('lapacke', static: true, required: false)
    caller = 'int LAPACKE_dsbev_work(void); int call(void) { return LAPACKE_dsbev_work(); }'
    if archive.found() and cc.links(caller, args: ['-shared', '-fPIC'], dependencies: archive, name: 'liblapacke.a in a shared library')
      interface = [interface.partial_dependency(compile_args: true), archive]
    endif
  else
    interface = declare_dependency(link_args: '-llapacke')
    lapacke_link_args = ['-llapacke'] + lapacke_link_args
  endif
  lapacke_parts = [interface] + lapacke_parts
endif
lapacke = declare_dependency(dependencies: lapacke_parts)
if not cc.has_header('lapacke.h', dependencies: lapacke) and not cc.has_header('mkl_lapacke.h', dependencies: lapacke)
  error('found neither lapacke.h nor mkl_lapacke.h; add -I and their folder to -Dlapacke')
endif
foreach name : ['LAPACKE_dsbev_work', 'LAPACKE_ilaver']
  if not cc.has_function(name, dependencies: [lapacke, math])
    error('cannot link', name, 'with -Dlapacke=' + get_option('lapacke') + '; name packages or flags that provide LAPACKE and LAPACK')
  endif
endforeach

# One rank writes a checkpoint, so the serial build of HDF5 serves with MPI too.
hdf5 = dependency('hdf5-serial', 'hdf5', method: 'pkg-config', version: '>=1.10.7', include_type: 'system', required: get_option('hdf5'))

# A compiler that is an MPI's own wrapper comes first. Meson's search knows few MPIs, and would take
# the system's Open MPI in place of a cluster's.
compiler_has_mpi = cc.has_function('MPI_Init', prefix: '#include <mpi.h>')
if compiler_has_mpi and get_option('mpi').allowed()
  mpi = declare_dependency()
else
  mpi = dependency('mpi', language: 'c', include_type: 'system', required: get_option('mpi'))
endif

# SUNDIALS has no pkg-config file, and version 7 moved its generic parts to a core library.
sundials_prefix = get_option('sundials_prefix')
sundials_dirs = []
sundials_args = []
if sundials_prefix != ''
  foreach folder : ['lib', 'lib64', get_option('libdir')]
    foreach suffix : ['so', 'dylib', 'a']
      if fs.is_file(sundials_prefix / folder / 'libsundials_arkode.' + suffix)
        sundials_dirs = [sundials_prefix / folder]
      endif
    endforeach
  endforeach
  # The search below would fall back on the system's SUNDIALS without a word.
  if not fs.is_absolute(sundials_prefix) or sundials_dirs == []
    error('-Dsundials_prefix=' + sundials_prefix, 'must be the absolute path of the folder that holds lib/libsundials_arkode.*')
  endif
  sundials_args = ['-isystem', sundials_prefix / 'include']
endif
sundials_libraries = [cc.find_library('sundials_arkode', dirs: sundials_dirs)]
sundials_config = {}
foreach name : ['VERSION', 'DOUBLE_PRECISION', 'MPI_ENABLED']
  sundials_config += {
    name: cc.get_define('SUNDIALS_' + name, prefix: '#include <sundials/sundials_config.h>', args: sundials_args).strip('"'),
  }
endforeach
if sundials_config['VERSION'].version_compare('<6.4') or sundials_config['DOUBLE_PRECISION'] != '1'
  error('SUNDIALS must be 6.4 or later, in double precision; name such a one with -Dsundials_prefix')
endif
sundials_flags = ['-lsundials_arkode']
if sundials_config['VERSION'].version_compare('>=7')
  sundials_libraries += cc.find_library('sundials_core', dirs: sundials_dirs)
  sundials_flags += '-lsundials_core'
endif
# From version 7 on, a SUNDIALS with MPI brings it into every header and into its core library,
# whatever -Dmpi says.
sundials_needs_mpi = sundials_config['VERSION'].version_compare('>=7') and sundials_config['MPI_ENABLED'] == '1'
if sundials_needs_mpi and not compiler_has_mpi
  sundials_mpi = dependency('mpi', language: 'c', include_type: 'system', required: false)
  if not sundials_mpi.found()
    error('this SUNDIALS was built with MPI; set CC to that MPI\'s mpicc, or name a SUNDIALS without MPI with -Dsundials_prefix')
  endif
  sundials_libraries += sundials_mpi
endif
sundials = declare_dependency(compile_args: sundials_args, dependencies: sundials_libraries)

public_includes = include_directories('include')
subdir('lib')
subdir('pkgconfig')
install_subdir('include/sapphire', install_dir: get_option('includedir'))

if get_option('examples').disable_auto_if(meson.is_subproject()).allowed()
  subdir('examples')
endif
check = dependency('check', required: get_option('tests').disable_auto_if(meson.is_subproject()))
if check.found()
  subdir('tests')
endif

summary(
  {
    'SUNDIALS': sundials_config['VERSION'],
    'LAPACKE (-Dlapacke)': ' '.join(lapacke_packages + lapacke_link_args),
    'Checkpoints (-Dhdf5)': hdf5.found(),
    'MPI (-Dmpi)': mpi.found(),
    'Assertions (-Dassertions)': assertions,
  },
  bool_yn: true,
)
