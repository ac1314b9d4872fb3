sources += files(
  'apply.c',
  'blocks.c',
  'idle.c',
  'operator.c',
  'radius.c',
  'view.c',
)
kernel_sources += files(
  'kernels/walk.c',
)
