suites += ['analysis/values', 'analysis/indicators']
