if mpi.found()
  sources += files('mpi.c')
  module_callers += files('join.c')
  modules += {'mpi': {'sources': files('transport.c'), 'dependency': mpi}}
else
  sources += files('absent.c')
endif
