suites += ['host/fields', 'host/moments', 'host/loop']
