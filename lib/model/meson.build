sources += files(
  'directional.c',
  'field.c',
  'gridded.c',
  'model.c',
)
