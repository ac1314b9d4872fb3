accuracy_suites = ['analysis/indicators', 'adapt/states', 'adapt/steady', 'adapt/evolution']
if is_variable('examples')
  accuracy_suites += 'examples/adapt'
endif

foreach suite : accuracy_suites
  program = executable(
    suite.underscorify(),
    '..' / suite + '.c',
    c_args: test_args,
    include_directories: include_directories('..'),
    link_with: test_support,
    dependencies: test_dependencies,
  )
  test(suite.underscorify(), program, suite: suite.split('/')[0], is_parallel: false, timeout: 1200)
endforeach
