suites += ['solve/shifted', 'solve/steady', 'solve/memory', 'solve/multigrid']
