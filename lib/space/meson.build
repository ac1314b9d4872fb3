sources += files(
  'basis.c',
  'bernstein.c',
  'dg.c',
  'grid.c',
  'halo.c',
  'limiter.c',
  'nodal.c',
  'samples.c',
  'selection.c',
  'state.c',
  'transfer.c',
)
kernel_sources += files(
  'kernels/bernstein.c',
)
