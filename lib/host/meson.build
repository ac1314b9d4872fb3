sources += files(
  'diffusion.c',
  'exchange.c',
  'fields.c',
  'host.c',
  'lattice.c',
  'outputs.c',
  'overlap.c',
  'slopes.c',
  'split.c',
  'stepping.c',
)
kernel_sources += files('kernels/passes.c')
