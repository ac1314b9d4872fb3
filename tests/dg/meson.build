suites += ['dg/boundaries', 'dg/kernels', 'dg/exact', 'dg/flows', 'dg/terms', 'dg/losses', 'dg/transfer']
suites += ['dg/limiter']
