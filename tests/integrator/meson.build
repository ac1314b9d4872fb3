suites += ['integrator/own_ode', 'integrator/states', 'integrator/scales', 'integrator/events', 'integrator/other_release']
