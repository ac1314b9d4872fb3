sources += files(
  'csv.c',
  'cuts.c',
  'file.c',
  'probes.c',
  'series.c',
  'vtu.c',
)
subdir('table')
if hdf5.found()
  sources += files('hdf5/archive.c', 'hdf5/load.c', 'hdf5/save.c')
  library_dependencies += hdf5
else
  sources += files('hdf5/absent.c')
endif
