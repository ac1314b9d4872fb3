sources += files(
  'background.c',
  'drive.c',
  'halo.c',
  'kinematics.c',
  'losses.c',
  'momentum_flux.c',
  'operator.c',
  'plan.c',
  'pointwise.c',
  'radius.c',
  'reach.c',
  'reference.c',
)
kernel_sources += files(
  'kernels/advection.c',
  'kernels/correction.c',
  'kernels/faces.c',
  'kernels/local.c',
  'kernels/losses.c',
  'kernels/momentum.c',
  'kernels/relax.c',
  'kernels/table.c',
)
