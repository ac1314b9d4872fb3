sources += files(
  'fields.c',
  'host.c',
  'outputs.c',
  'overlap.c',
  'stepping.c',
)
