fault_sources = files('faults.c', 'runs.c')

public_headers = []
foreach name : ['base', 'expansion', 'mesh', 'model', 'ode', 'integrator', 'dg', 'solve', 'analysis', 'adapt', 'host', 'io', 'table']
  public_headers += files('../../include/sapphire' / name + '.h')
endforeach

call_cases = custom_target(
  input: public_headers,
  output: 'cases.c',
  command: [find_program('make_cases.py'), '@OUTPUT@', hdf5.found().to_string(), '@INPUT@'],
)

foreach suite, extra : {'in_turn': fault_sources, 'arguments': call_cases}
  program = executable(
    suite,
    suite + '.c',
    extra,
    c_args: test_args,
    include_directories: '..',
    link_with: test_support,
    dependencies: test_dependencies,
  )
  test('failure_' + suite, program, suite: 'failure', timeout: 1200)
endforeach
