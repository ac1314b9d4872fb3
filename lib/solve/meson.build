sources += files(
  'cell.c',
  'cost.c',
  'dissection.c',
  'doors.c',
  'evolution.c',
  'gmres.c',
  'levels.c',
  'linear.c',
  'lookahead.c',
  'watch.c',
  'relay.c',
  'response.c',
  'steady.c',
  'sweep.c',
)
kernel_sources += files(
  'kernels/exchange.c',
  'kernels/substitute.c',
)
