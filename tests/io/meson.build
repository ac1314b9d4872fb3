suites += ['io/text', 'io/tables', 'io/table_fields']
if hdf5.found()
  suites += 'io/checkpoints'
endif
