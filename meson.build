project(
  'libsapphire',
  'c',
  version: '1.0.0',
  license: 'BSD-3-Clause',
  meson_version: '>=1.0.0',
  default_options: ['c_std=c11', 'buildtype=release', 'warning_level=2', 'default_library=both'],
)

fs = import('fs')
cc = meson.get_compiler('c')
add_project_arguments('-D_DEFAULT_SOURCE', '-Wconversion', '-Wshadow', language: 'c')

# b_ndebug would not serve: in a subproject it is the host's, whose default keeps assertions.
assertions = get_option('assertions').disable_auto_if(get_option('buildtype') != 'debug').allowed()
if assertions
  add_project_arguments('-DSPH_ASSERTIONS', language: 'c')
endif

math = cc.find_library('m', required: false)
openmp = dependency('openmp')
lapacke = dependency('lapacke', method: 'pkg-config')
openblas = dependency('openblas', method: 'pkg-config')

# One rank writes a checkpoint, so the serial build of HDF5 serves with MPI too.
hdf5 = dependency('hdf5-serial', 'hdf5', method: 'pkg-config', version: '>=1.10.7', include_type: 'system', required: get_option('hdf5'))

# A compiler that is an MPI's own wrapper comes first. Meson's search knows few MPIs, and would take
# the system's Open MPI in place of a cluster's.
compiler_has_mpi = get_option('mpi').allowed() and cc.has_function('MPI_Init', prefix: '#include <mpi.h>')
if compiler_has_mpi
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
foreach name : ['VERSION', 'DOUBLE_PRECISION']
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
  {'SUNDIALS': sundials_config['VERSION'], 'Checkpoints (-Dhdf5)': hdf5.found(), 'MPI (-Dmpi)': mpi.found()},
  bool_yn: true,
)
