sources += files(
  'cell.c',
  'cost.c',
  'dissection.c',
  'evolution.c',
  'gmres.c',
  'linear.c',
  'lookahead.c',
  'ports.c',
  'response.c',
  'steady.c',
  'sweep.c',
  'top_tree.c',
  'watch.c',
)
kernel_sources += files(
  'kernels/exchange.c',
  'kernels/substitute.c',
)
