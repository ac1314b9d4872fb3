replay = executable(
  'replay',
  files('replay.c', 'table.c'),
  c_args: test_args,
  include_directories: include_directories('..'),
  link_with: test_support,
  dependencies: test_dependencies,
)
test('fuzz_replay', replay, suite: 'io', timeout: 300)
