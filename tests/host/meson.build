suites += ['host/fields', 'host/moments', 'host/force', 'host/loop']
