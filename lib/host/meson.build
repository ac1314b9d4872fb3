sources += files(
  'fields.c',
  'host.c',
  'outputs.c',
  'overlap.c',
  'slopes.c',
  'stepping.c',
)
