sources += files(
  'mesh.c',
  'partition.c',
  'spacing.c',
)
