sources = files(
  'base/error.c',
  'base/memory.c',
  'base/polynomial.c',
  'base/team.c',
  'base/threads.c',
  'base/units.c',
  'base/vector.c',
  'base/version.c',
  'expansion/angular.c',
  'expansion/eigen.c',
  'expansion/expansion.c',
  'expansion/harmonics.c',
  'expansion/ladder.c',
  'expansion/matrices.c',
  'expansion/rotation.c',
  'expansion/sparse.c',
  'mesh/mesh.c',
  'mesh/partition.c',
  'mesh/spacing.c',
  'model/field.c',
  'model/directional.c',
  'model/gridded.c',
  'model/model.c',
  'ode/callbacks.c',
  'ode/ode.c',
  'integrator/advance.c',
  'integrator/choice.c',
  'integrator/integrator.c',
  'integrator/newton.c',
  'integrator/stability.c',
  'integrator/stepper.c',
  'integrator/tables.c',
  'integrator/tolerance.c',
  'integrator/vectors.c',
  'dg/background.c',
  'dg/basis.c',
  'dg/dense.c',
  'dg/dg.c',
  'dg/drive.c',
  'dg/grid.c',
  'dg/halo.c',
  'dg/kinematics.c',
  'dg/losses.c',
  'dg/momentum_flux.c',
  'dg/operator.c',
  'dg/plan.c',
  'dg/pointwise.c',
  'dg/radius.c',
  'dg/reach.c',
  'dg/reference.c',
  'dg/samples.c',
  'dg/selection.c',
  'dg/state.c',
  'dg/transfer.c',
  'solve/cell.c',
  'solve/cost.c',
  'solve/dissection.c',
  'solve/doors.c',
  'solve/evolution.c',
  'solve/gmres.c',
  'solve/levels.c',
  'solve/linear.c',
  'solve/relay.c',
  'solve/response.c',
  'solve/steady.c',
  'solve/sweep.c',
  'analysis/budget.c',
  'analysis/envelope.c',
  'analysis/flow.c',
  'analysis/indicators.c',
  'analysis/layer.c',
  'analysis/moments.c',
  'analysis/negative.c',
  'analysis/norms.c',
  'analysis/point.c',
  'analysis/resolution.c',
  'analysis/shock.c',
  'adapt/adapter.c',
  'adapt/advance.c',
  'adapt/defects.c',
  'adapt/estimate.c',
  'adapt/fit.c',
  'adapt/iterate.c',
  'adapt/widths.c',
  'host/fields.c',
  'host/host.c',
  'host/outputs.c',
  'host/overlap.c',
  'host/stepping.c',
  'io/csv.c',
  'io/cuts.c',
  'io/file.c',
  'io/probes.c',
  'io/series.c',
  'io/vtu.c',
)

subdir('io/table')

kernel_sources = files(
  'base/kernels/passes.c',
  'dg/kernels/advection.c',
  'dg/kernels/correction.c',
  'dg/kernels/faces.c',
  'dg/kernels/local.c',
  'dg/kernels/losses.c',
  'dg/kernels/momentum.c',
  'dg/kernels/relax.c',
  'dg/kernels/table.c',
  'solve/kernels/exchange.c',
  'solve/kernels/substitute.c',
)

private_includes = [public_includes, include_directories('.')]
library_dependencies = [sundials, lapacke, openblas, openmp, math]
if hdf5.found()
  sources += files('io/hdf5/archive.c', 'io/hdf5/load.c', 'io/hdf5/save.c')
  library_dependencies += hdf5
else
  sources += files('io/hdf5/absent.c')
endif
if mpi.found()
  sources += files('mpi/mpi.c', 'mpi/transport.c')
  library_dependencies += mpi
else
  sources += files('mpi/absent.c')
endif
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
