sources += files(
  'advance.c',
  'choice.c',
  'integrator.c',
  'newton.c',
  'stability.c',
  'stepper.c',
  'tables.c',
  'tolerance.c',
  'vectors.c',
  'versions.c',
)
