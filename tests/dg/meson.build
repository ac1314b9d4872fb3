suites += ['dg/boundaries', 'dg/kernels', 'dg/exact', 'dg/flows', 'dg/terms', 'dg/losses', 'dg/transfer']
suites += ['dg/limiter', 'dg/thick', 'dg/shocks', 'dg/conservation']
