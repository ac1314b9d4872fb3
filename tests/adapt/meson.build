accuracy_suites = {'analysis_indicators': files('../analysis/indicators.c')}

foreach name, source : accuracy_suites
  program = executable(
    name,
    source,
    c_args: test_args,
    include_directories: include_directories('..'),
    link_with: test_support,
    dependencies: test_dependencies,
  )
  test(name, program, suite: name.split('_')[0], is_parallel: false, timeout: 1200)
endforeach
