sources += files(
  'budget.c',
  'envelope.c',
  'flow.c',
  'indicators.c',
  'layer.c',
  'moments.c',
  'negative.c',
  'norms.c',
  'point.c',
  'resolution.c',
  'shock.c',
)
