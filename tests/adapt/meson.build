suites += ['adapt/states', 'adapt/steady', 'adapt/evolution']
