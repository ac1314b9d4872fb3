sources += files(
  'block.c',
  'drift.c',
  'force.c',
  'force_flux.c',
  'plan.c',
  'radial.c',
  'reaction.c',
  'streaming.c',
  'thinness.c',
)
kernel_sources += files(
  'kernels/dipole_force.c',
  'kernels/dipole_reaction.c',
  'kernels/dipole_streaming.c',
  'kernels/drift.c',
  'kernels/flux.c',
  'kernels/force.c',
  'kernels/inertia.c',
  'kernels/reaction.c',
  'kernels/relax.c',
  'kernels/source.c',
  'kernels/streaming.c',
)
