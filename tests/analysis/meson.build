suites += ['analysis/values', 'analysis/indicators', 'analysis/fields']
