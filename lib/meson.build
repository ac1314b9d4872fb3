private_includes = [public_includes, include_directories('.')]
library_dependencies = [sundials, lapacke, openmp, math]
sources = []
kernel_sources = []
feature_args = []
# Code that needs HDF5 or MPI, and the files that look it up; see base/module.h.
modules = {}
module_callers = []
foreach layer : fs.read('layers.txt').split()
  subdir(layer)
endforeach
library_args = cc.get_supported_arguments('-fno-semantic-interposition', '-fno-math-errno') + feature_args

# The kernels are built once per instruction set, and one is chosen at run time.
instruction_sets = {'portable': []}
if host_machine.cpu_family() == 'x86_64'
  instruction_sets += {
    'avx2': ['-DSPH_BUILD_AVX2', '-mavx2', '-mfma'],
    'avx512': ['-DSPH_BUILD_AVX512', '-mavx512f', '-mfma'],
  }
endif
kernel_objects = []
foreach name, flags : instruction_sets
  kernel_objects += static_library(
    'kernels_' + name,
    kernel_sources,
    c_args: library_args + flags + ['-ffp-contract=fast'],
    include_directories: private_includes,
    dependencies: library_dependencies,
    pic: true,
  ).extract_all_objects(recursive: false)
endforeach

library_args += '-DSPH_VERSION="@0@"'.format(meson.project_version())
mpi_headers = mpi.found() ? [mpi.partial_dependency(compile_args: true, includes: true)] : []
compiling = {'c_args': library_args, 'include_directories': private_includes}
common_objects = kernel_objects + static_library(
  'common',
  sources,
  dependencies: library_dependencies + mpi_headers,
  pic: true,
  kwargs: compiling,
).extract_all_objects(recursive: false)

module_sources = []
module_dependencies = [dependency('threads')]
module_files = []
foreach name, module : modules
  module_sources += module['sources']
  module_dependencies += module['dependency']
  if get_option('default_library') != 'static'
    module_files += shared_library(
      'sapphire-@0@-@1@'.format(name, meson.project_version()),
      module['sources'],
      dependencies: [module['dependency'], dependency('threads'), math],
      gnu_symbol_visibility: 'hidden',
      name_suffix: 'so',
      install: true,
      kwargs: compiling,
    )
  endif
endforeach

# The tests link this one even where it is not installed.
sapphire_static = static_library(
  'sapphire',
  module_callers + module_sources,
  objects: common_objects,
  dependencies: library_dependencies + module_dependencies,
  pic: true,
  build_by_default: get_option('default_library') != 'shared',
  install: get_option('default_library') != 'shared',
  kwargs: compiling,
)
sapphire = sapphire_static
if get_option('default_library') != 'static'
  sapphire = shared_library(
    'sapphire',
    module_callers + files('base/module.c'),
    objects: common_objects,
    c_args: library_args + ['-DSPH_LOADS_MODULES'],
    include_directories: private_includes,
    dependencies: library_dependencies + mpi_headers + [dependency('dl'), dependency('threads')],
    link_args: cc.get_supported_link_arguments(
      '-Wl,--version-script=' + meson.current_source_dir() / 'exports.map',
    ),
    link_depends: files('exports.map') + module_files,
    version: meson.project_version(),
    install: true,
    install_rpath: ':'.join(sundials_dirs),
  )
endif

sapphire_dep = declare_dependency(link_with: sapphire, include_directories: public_includes)
meson.override_dependency('sapphire', sapphire_dep)
