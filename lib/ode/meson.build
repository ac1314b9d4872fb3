sources += files(
  'callbacks.c',
  'ode.c', 'sizes.c',
)
