sources += files(
  'callbacks.c',
  'ode.c',
)
