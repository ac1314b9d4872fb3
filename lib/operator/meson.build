sources += files(
  'apply.c',
  'blocks.c',
  'idle.c',
  'operator.c',
  'radius.c',
)
kernel_sources += files(
  'kernels/walk.c',
)
