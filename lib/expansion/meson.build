sources += files(
  'angular.c',
  'eigen.c',
  'expansion.c',
  'harmonics.c',
  'ladder.c',
  'lapack.c',
  'matrices.c',
  'rotation.c',
  'sparse.c',
)
