sources += files(
  'basis.c',
  'dg.c',
  'grid.c',
  'halo.c',
  'nodal.c',
  'samples.c',
  'selection.c',
  'state.c',
  'transfer.c',
)
