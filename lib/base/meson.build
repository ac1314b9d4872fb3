sources += files(
  'error.c',
  'memory.c',
  'pages.c',
  'polynomial.c',
  'team.c',
  'threads.c',
  'units.c',
  'vector.c',
  'version.c',
)
kernel_sources += files(
  'kernels/passes.c',
)
