suites += ['integrator/own_ode', 'integrator/states', 'integrator/scales', 'integrator/events', 'integrator/krylov', 'integrator/other_release']
