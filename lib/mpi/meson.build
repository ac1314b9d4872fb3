if mpi.found()
  sources += files('mpi.c', 'transport.c')
  library_dependencies += mpi
else
  sources += files('absent.c')
endif
