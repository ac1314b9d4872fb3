suites += ['host/fields', 'host/moments', 'host/force', 'host/loop', 'host/split', 'host/feedback']
