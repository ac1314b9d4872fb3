suites += ['adapt/states', 'adapt/steady', 'adapt/shocks', 'adapt/evolution']
