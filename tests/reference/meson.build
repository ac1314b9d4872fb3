# The reference operator hears what the random problems tell the library; see notes.c.
noted_args = []
foreach setter : [
  'rig_field',
  'sapphire_dg_set_filter',
  'sapphire_dg_set_fluxes',
  'sapphire_dg_set_form',
  'sapphire_dg_set_scaling',
  'sapphire_mesh_add_axis',
  'sapphire_mesh_set_boundaries',
  'sapphire_model_pin_injection',
  'sapphire_model_set_scattering_weights',
  'sapphire_model_set_species',
  'sapphire_model_set_term',
  'sapphire_model_set_units',
]
  noted_args += '-D@0@=noted_@0@'.format(setter)
endforeach
noted_problem = static_library(
  'noted_problem',
  '../support/random_problem.c',
  c_args: test_args + noted_args,
  dependencies: test_dependencies,
)
reference = executable(
  'reference',
  files(
    'compare.c',
    'faces.c',
    'flow.c',
    'form.c',
    'gauss.c',
    'injection.c',
    'kinetic.c',
    'momentum.c',
    'notes.c',
    'reactions.c',
    'scheme.c',
    'space.c',
    'sphere.c',
  ),
  c_args: test_args,
  include_directories: '..',
  objects: noted_problem.extract_all_objects(recursive: false),
  link_with: test_support,
  dependencies: test_dependencies,
)
test('reference', reference, suite: 'reference', timeout: 1200)
