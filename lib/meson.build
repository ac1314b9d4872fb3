private_includes = [public_includes, include_directories('.')]
library_dependencies = [sundials, lapacke, openmp, math]
sources = []
kernel_sources = []
foreach layer : fs.read('layers.txt').split()
  subdir(layer)
endforeach
library_args = ['-fno-semantic-interposition', '-fno-math-errno']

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

sapphire = library(
  'sapphire',
  sources,
  objects: kernel_objects,
  c_args: library_args + ['-DSPH_VERSION="@0@"'.format(meson.project_version())],
  include_directories: private_includes,
  dependencies: library_dependencies,
  link_args: cc.get_supported_link_arguments(
    '-Wl,--version-script=' + meson.current_source_dir() / 'exports.map',
  ),
  link_depends: 'exports.map',
  version: meson.project_version(),
  install: true,
  install_rpath: ':'.join(sundials_dirs),
)

sapphire_dep = declare_dependency(link_with: sapphire, include_directories: public_includes)
meson.override_dependency('sapphire', sapphire_dep)
