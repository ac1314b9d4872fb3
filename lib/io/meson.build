sources += files(
  'csv.c',
  'cuts.c',
  'decimal.c',
  'draft.c',
  'file.c',
  'probes.c',
  'series.c',
  'vtu.c',
)
if cc.has_function('posix_fallocate', prefix: '#include <fcntl.h>', args: '-D_DEFAULT_SOURCE')
  feature_args += '-DSPH_HAS_POSIX_FALLOCATE'
endif
subdir('table')
if hdf5.found()
  sources += files('checkpoint/load.c', 'checkpoint/save.c', 'checkpoint/tiles.c')
  module_callers += files('checkpoint/archive.c')
  modules += {'hdf5': {'sources': files('checkpoint/hdf5.c'), 'dependency': hdf5}}
else
  sources += files('checkpoint/absent.c')
endif
