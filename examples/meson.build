# Callbacks ignore most of their arguments, and C11 cannot leave those unnamed.
callback_args = ['-Wno-unused-parameter']

example_support = static_library(
  'example_support',
  files('support/example.c', 'support/options.c', 'support/progress.c', 'support/shock.c'),
  c_args: callback_args,
  dependencies: [sapphire_dep, math],
)

examples = {}
foreach name : ['quickstart', 'convergence', 'gyro-advection', 'closure', 'parallel-shock', 'oblique-shock']
  examples += {
    name: executable(
      name,
      name + '.c',
      c_args: callback_args,
      link_with: name == 'quickstart' ? [] : example_support,
      dependencies: [sapphire_dep, math],
    ),
  }
endforeach
