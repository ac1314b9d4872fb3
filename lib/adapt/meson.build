sources += files(
  'adapter.c',
  'advance.c',
  'defects.c',
  'estimate.c',
  'fit.c',
  'iterate.c',
  'widths.c',
)
