suites += ['integrator/own_ode', 'integrator/states']
