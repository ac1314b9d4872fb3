<abi-corpus version='2.1' architecture='elf-amd-x86_64' soname='libsapphire.so.1'>
  <elf-function-symbols>
    <elf-symbol name='sapphire_adapter_adapt' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_adapter_advance' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_adapter_create' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_adapter_destroy' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_adapter_project' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_adapter_project_directional' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_adapter_set_axis' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_adapter_set_finest_width' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_adapter_set_lmax_range' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_adapter_set_look_ahead' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_adapter_set_max_unknowns' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_adapter_set_stepping' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_adapter_set_tolerance' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_adapter_solve_steady' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_csv_create' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_csv_destroy' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_csv_flush' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_csv_write' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_dg_create' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_dg_describe' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_dg_destroy' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_dg_estimate_memory' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_dg_get_box' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_dg_get_unknowns' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_dg_set_drop_idle_modes' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_dg_set_filter' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_dg_set_fluxes' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_dg_set_form' version='SAPPHIRE_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_dg_set_kernel' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_dg_set_limiter' version='SAPPHIRE_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_dg_set_memory_budget' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_dg_set_scaling' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_dg_set_threads' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_expansion_create' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_expansion_destroy' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_expansion_evaluate' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_expansion_get_eigensystem' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_expansion_get_index' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_expansion_get_matrix' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_expansion_get_mode' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_expansion_get_product' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_expansion_get_rotation' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_expansion_get_size' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_expansion_project' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_host_advance' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_host_bind_exchange' version='SAPPHIRE_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_host_bind_field' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_host_bind_moment' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_host_create' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_host_destroy' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_host_get_integrator' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_host_reject' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_host_set_axis' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_host_set_light_speed' version='SAPPHIRE_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_host_set_limiter' version='SAPPHIRE_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_host_set_momentum_range' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_host_set_spectrum' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_host_set_unit' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_host_start' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_host_write_moments' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_indicators_check' version='SAPPHIRE_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_indicators_create' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_indicators_destroy' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_indicators_get' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_indicators_get_budget' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_indicators_get_outflow' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_integrator_add_break' version='SAPPHIRE_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_integrator_advance' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_integrator_create' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_integrator_destroy' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_integrator_get_count' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_integrator_set_max_step' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_integrator_set_method' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_integrator_set_order' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_integrator_set_progress' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_integrator_set_step' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_integrator_set_theta' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_integrator_set_tolerances' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_last_error' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_mesh_add_axis' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_mesh_add_graded_axis' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_mesh_add_uniform_axis' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_mesh_create' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_mesh_destroy' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_mesh_get_cells' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_mesh_get_edges' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_mesh_set_boundaries' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_mesh_set_box' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_mesh_set_communicator' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_model_create' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_model_destroy' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_model_pin_injection' version='SAPPHIRE_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_model_set_constant' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_model_set_directional_field' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_model_set_field' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_model_set_lorentz_factor' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_model_set_scattering_weights' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_model_set_species' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_model_set_table' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_model_set_term' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_model_set_units' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_model_unpin_injection' version='SAPPHIRE_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_ode_create' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_ode_destroy' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_ode_evaluate' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_ode_get_size' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_ode_get_stable_step' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_ode_get_values' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_ode_set_linear' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_ode_set_radius' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_ode_set_solve' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_ode_set_split' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_ode_set_values' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_ode_solve' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_probes_add' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_probes_create' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_probes_destroy' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_probes_write' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_series_add_moment' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_series_create' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_series_destroy' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_series_set_lmax' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_series_set_momentum' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_series_write' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_state_check' version='SAPPHIRE_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_state_copy' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_state_count_particles' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_state_create' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_state_create_ode' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_state_destroy' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_state_get_active_modes' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_state_get_coefficients' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_state_get_dg' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_state_get_error' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_state_get_moment' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_state_get_norm' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_state_get_time' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_state_limit' version='SAPPHIRE_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_state_load' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_state_open' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_state_open_parallel' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_state_project' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_state_project_directional' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_state_reconstruct' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_state_save' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_state_set_time' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_state_solve_steady' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_state_transfer' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_state_write_directions' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_state_write_line' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_table_create' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_table_destroy' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_table_get_column' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_table_get_name' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_table_get_point_count' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_table_get_points' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_table_get_size' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_table_read' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_table_set_axis' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_table_set_decimal_mark' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_table_set_field' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_table_set_separator' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_table_set_spectrum' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_units_convert' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_units_create' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_units_destroy' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_units_set_reference' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='sapphire_version' version='SAPPHIRE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
  </elf-function-symbols>
  <abi-instr address-size='64' path='adapter.c' language='LANG_C11'>
    <typedef-decl name='sapphire_adapter' type-id='7afedceb' id='c954489a'/>
    <typedef-decl name='sapphire_stepping_fn' type-id='e4482a25' id='6aa32932'/>
    <pointer-type-def type-id='ea2f4239' size-in-bits='64' id='e4482a25'/>
    <pointer-type-def type-id='c954489a' size-in-bits='64' id='da6eb73b'/>
    <pointer-type-def type-id='da6eb73b' size-in-bits='64' id='ed4a2fc3'/>
    <class-decl name='sapphire_integrator' is-struct='yes' visibility='default' is-declaration-only='yes' id='a30351ad'/>
    <function-decl name='sapphire_adapter_create' mangled-name='sapphire_adapter_create' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_adapter_create@@SAPPHIRE_1.0'>
      <parameter type-id='ed4a2fc3' name='adapter'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_adapter_destroy' mangled-name='sapphire_adapter_destroy' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_adapter_destroy@@SAPPHIRE_1.0'>
      <parameter type-id='da6eb73b' name='adapter'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='sapphire_adapter_set_tolerance' mangled-name='sapphire_adapter_set_tolerance' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_adapter_set_tolerance@@SAPPHIRE_1.0'>
      <parameter type-id='da6eb73b' name='adapter'/>
      <parameter type-id='a0eb0f08' name='tolerance'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_adapter_set_lmax_range' mangled-name='sapphire_adapter_set_lmax_range' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_adapter_set_lmax_range@@SAPPHIRE_1.0'>
      <parameter type-id='da6eb73b' name='adapter'/>
      <parameter type-id='95e97e5e' name='lowest'/>
      <parameter type-id='95e97e5e' name='highest'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_adapter_set_max_unknowns' mangled-name='sapphire_adapter_set_max_unknowns' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_adapter_set_max_unknowns@@SAPPHIRE_1.0'>
      <parameter type-id='da6eb73b' name='adapter'/>
      <parameter type-id='9da381c4' name='unknowns'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_adapter_set_axis' mangled-name='sapphire_adapter_set_axis' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_adapter_set_axis@@SAPPHIRE_1.0'>
      <parameter type-id='da6eb73b' name='adapter'/>
      <parameter type-id='07ff6d0e' name='axis'/>
      <parameter type-id='c894953d' name='adapts'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_adapter_set_finest_width' mangled-name='sapphire_adapter_set_finest_width' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_adapter_set_finest_width@@SAPPHIRE_1.0'>
      <parameter type-id='da6eb73b' name='adapter'/>
      <parameter type-id='07ff6d0e' name='axis'/>
      <parameter type-id='a0eb0f08' name='width'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_adapter_set_look_ahead' mangled-name='sapphire_adapter_set_look_ahead' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_adapter_set_look_ahead@@SAPPHIRE_1.0'>
      <parameter type-id='da6eb73b' name='adapter'/>
      <parameter type-id='a0eb0f08' name='time'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_adapter_set_stepping' mangled-name='sapphire_adapter_set_stepping' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_adapter_set_stepping@@SAPPHIRE_1.0'>
      <parameter type-id='da6eb73b' name='adapter'/>
      <parameter type-id='6aa32932' name='stepping'/>
      <parameter type-id='eaa32e2f' name='user'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <class-decl name='sapphire_adapter' is-struct='yes' visibility='default' is-declaration-only='yes' id='7afedceb'/>
    <function-type size-in-bits='64' id='ea2f4239'>
      <parameter type-id='1b3437ed'/>
      <parameter type-id='eaa32e2f'/>
      <return type-id='95e97e5e'/>
    </function-type>
  </abi-instr>
  <abi-instr address-size='64' path='advance.c' language='LANG_C11'>
    <qualified-type-def type-id='c954489a' const='yes' id='2f250e2a'/>
    <pointer-type-def type-id='2f250e2a' size-in-bits='64' id='37550a00'/>
    <function-decl name='sapphire_adapter_advance' mangled-name='sapphire_adapter_advance' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_adapter_advance@@SAPPHIRE_1.0'>
      <parameter type-id='37550a00' name='adapter'/>
      <parameter type-id='e1ef65b1' name='state'/>
      <parameter type-id='a0eb0f08' name='t_end'/>
      <parameter type-id='cb785ebf' name='steps'/>
      <return type-id='f644beb5'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='fit.c' language='LANG_C11'>
    <function-decl name='sapphire_adapter_adapt' mangled-name='sapphire_adapter_adapt' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_adapter_adapt@@SAPPHIRE_1.0'>
      <parameter type-id='37550a00' name='adapter'/>
      <parameter type-id='afbb878a' name='state'/>
      <parameter type-id='e1ef65b1' name='adapted'/>
      <return type-id='f644beb5'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='iterate.c' language='LANG_C11'>
    <function-decl name='sapphire_adapter_project' mangled-name='sapphire_adapter_project' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_adapter_project@@SAPPHIRE_1.0'>
      <parameter type-id='37550a00' name='adapter'/>
      <parameter type-id='e1ef65b1' name='state'/>
      <parameter type-id='0ca98d0a' name='function'/>
      <parameter type-id='eaa32e2f' name='user'/>
      <parameter type-id='f0981eeb' name='flags'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_adapter_project_directional' mangled-name='sapphire_adapter_project_directional' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_adapter_project_directional@@SAPPHIRE_1.0'>
      <parameter type-id='37550a00' name='adapter'/>
      <parameter type-id='e1ef65b1' name='state'/>
      <parameter type-id='b1b7884e' name='function'/>
      <parameter type-id='eaa32e2f' name='user'/>
      <parameter type-id='f0981eeb' name='flags'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_adapter_solve_steady' mangled-name='sapphire_adapter_solve_steady' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_adapter_solve_steady@@SAPPHIRE_1.0'>
      <parameter type-id='37550a00' name='adapter'/>
      <parameter type-id='e1ef65b1' name='state'/>
      <parameter type-id='cb785ebf' name='solves'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-type size-in-bits='64' id='25de82c6'>
      <parameter type-id='a0eb0f08'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='a0eb0f08'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='7408d286'/>
      <parameter type-id='eaa32e2f'/>
      <return type-id='95e97e5e'/>
    </function-type>
    <function-type size-in-bits='64' id='065ec4a4'>
      <parameter type-id='a0eb0f08'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='a0eb0f08'/>
      <parameter type-id='7408d286'/>
      <parameter type-id='eaa32e2f'/>
      <return type-id='95e97e5e'/>
    </function-type>
  </abi-instr>
  <abi-instr address-size='64' path='indicators.c' language='LANG_C11'>
    <enum-decl name='sapphire_budget' id='be9ed4a2'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='SAPPHIRE_BUDGET_PARTICLES' value='0'/>
      <enumerator name='SAPPHIRE_BUDGET_INJECTION' value='1'/>
      <enumerator name='SAPPHIRE_BUDGET_ESCAPE' value='2'/>
      <enumerator name='SAPPHIRE_BUDGET_ABSORPTION' value='3'/>
      <enumerator name='SAPPHIRE_BUDGET_CREATION' value='4'/>
    </enum-decl>
    <enum-decl name='sapphire_indicator' id='6451c19c'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='SAPPHIRE_INDICATOR_CELLS_X' value='0'/>
      <enumerator name='SAPPHIRE_INDICATOR_CELLS_Y' value='1'/>
      <enumerator name='SAPPHIRE_INDICATOR_CELLS_Z' value='2'/>
      <enumerator name='SAPPHIRE_INDICATOR_CELLS_P' value='3'/>
      <enumerator name='SAPPHIRE_INDICATOR_TOP_L' value='4'/>
      <enumerator name='SAPPHIRE_INDICATOR_NEGATIVE_MEAN' value='5'/>
      <enumerator name='SAPPHIRE_INDICATOR_NEGATIVE_F' value='6'/>
      <enumerator name='SAPPHIRE_INDICATOR_SHOCK_PECLET' value='7'/>
      <enumerator name='SAPPHIRE_INDICATOR_FLOW' value='8'/>
      <enumerator name='SAPPHIRE_INDICATOR_SOURCE' value='9'/>
      <enumerator name='SAPPHIRE_INDICATOR_SCATTERING' value='10'/>
      <enumerator name='SAPPHIRE_INDICATOR_MAGNETIC' value='11'/>
      <enumerator name='SAPPHIRE_INDICATOR_MOMENTUM_GAIN' value='12'/>
      <enumerator name='SAPPHIRE_INDICATOR_ESCAPE' value='13'/>
    </enum-decl>
    <enum-decl name='sapphire_side' id='bb8614d4'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='SAPPHIRE_SIDE_LOWER' value='0'/>
      <enumerator name='SAPPHIRE_SIDE_UPPER' value='1'/>
    </enum-decl>
    <typedef-decl name='sapphire_budget' type-id='be9ed4a2' id='9dfddace'/>
    <typedef-decl name='sapphire_indicator' type-id='6451c19c' id='6ab57e58'/>
    <typedef-decl name='sapphire_indicators' type-id='f8e2dcba' id='26b59db1'/>
    <typedef-decl name='sapphire_side' type-id='bb8614d4' id='c662e438'/>
    <qualified-type-def type-id='26b59db1' const='yes' id='9d90e821'/>
    <pointer-type-def type-id='9d90e821' size-in-bits='64' id='161d4951'/>
    <pointer-type-def type-id='26b59db1' size-in-bits='64' id='628cb348'/>
    <pointer-type-def type-id='628cb348' size-in-bits='64' id='857e6346'/>
    <class-decl name='sapphire_indicators' is-struct='yes' visibility='default' is-declaration-only='yes' id='f8e2dcba'/>
    <function-decl name='sapphire_state_check' mangled-name='sapphire_state_check' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_state_check@@SAPPHIRE_1.1'>
      <parameter type-id='afbb878a' name='state'/>
      <parameter type-id='a0eb0f08' name='tolerance'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_indicators_create' mangled-name='sapphire_indicators_create' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_indicators_create@@SAPPHIRE_1.0'>
      <parameter type-id='afbb878a' name='state'/>
      <parameter type-id='857e6346' name='indicators'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_indicators_destroy' mangled-name='sapphire_indicators_destroy' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_indicators_destroy@@SAPPHIRE_1.0'>
      <parameter type-id='628cb348' name='indicators'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='sapphire_indicators_get' mangled-name='sapphire_indicators_get' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_indicators_get@@SAPPHIRE_1.0'>
      <parameter type-id='161d4951' name='indicators'/>
      <parameter type-id='6ab57e58' name='which'/>
      <parameter type-id='7408d286' name='value'/>
      <parameter type-id='7408d286' name='where'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_indicators_check' mangled-name='sapphire_indicators_check' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_indicators_check@@SAPPHIRE_1.1'>
      <parameter type-id='161d4951' name='indicators'/>
      <parameter type-id='6ab57e58' name='which'/>
      <parameter type-id='a0eb0f08' name='tolerance'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_indicators_get_outflow' mangled-name='sapphire_indicators_get_outflow' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_indicators_get_outflow@@SAPPHIRE_1.0'>
      <parameter type-id='161d4951' name='indicators'/>
      <parameter type-id='07ff6d0e' name='axis'/>
      <parameter type-id='c662e438' name='side'/>
      <parameter type-id='7408d286' name='rate'/>
      <parameter type-id='7408d286' name='where'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_indicators_get_budget' mangled-name='sapphire_indicators_get_budget' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_indicators_get_budget@@SAPPHIRE_1.0'>
      <parameter type-id='161d4951' name='indicators'/>
      <parameter type-id='9dfddace' name='which'/>
      <parameter type-id='7408d286' name='value'/>
      <return type-id='f644beb5'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='moments.c' language='LANG_C11'>
    <enum-decl name='sapphire_moment' id='5f57250f'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='SAPPHIRE_MOMENT_NUMBER_DENSITY' value='0'/>
      <enumerator name='SAPPHIRE_MOMENT_ENERGY_DENSITY' value='1'/>
      <enumerator name='SAPPHIRE_MOMENT_PRESSURE' value='2'/>
      <enumerator name='SAPPHIRE_MOMENT_PRESSURE_TENSOR' value='3'/>
      <enumerator name='SAPPHIRE_MOMENT_CURRENT' value='4'/>
      <enumerator name='SAPPHIRE_MOMENT_ENERGY_FLUX' value='5'/>
      <enumerator name='SAPPHIRE_MOMENT_FORCE' value='6'/>
      <enumerator name='SAPPHIRE_MOMENT_WORK' value='7'/>
    </enum-decl>
    <typedef-decl name='sapphire_moment' type-id='5f57250f' id='53b6af63'/>
    <function-decl name='sapphire_state_get_moment' mangled-name='sapphire_state_get_moment' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_state_get_moment@@SAPPHIRE_1.0'>
      <parameter type-id='afbb878a' name='state'/>
      <parameter type-id='53b6af63' name='moment'/>
      <parameter type-id='a6370261' name='x'/>
      <parameter type-id='a0eb0f08' name='lowest'/>
      <parameter type-id='a0eb0f08' name='highest'/>
      <parameter type-id='7408d286' name='values'/>
      <return type-id='f644beb5'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='norms.c' language='LANG_C11'>
    <enum-decl name='sapphire_norm' id='1560eb2d'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='SAPPHIRE_NORM_L2' value='0'/>
      <enumerator name='SAPPHIRE_NORM_MAX' value='1'/>
    </enum-decl>
    <typedef-decl name='sapphire_norm' type-id='1560eb2d' id='9ee677b9'/>
    <function-decl name='sapphire_state_get_norm' mangled-name='sapphire_state_get_norm' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_state_get_norm@@SAPPHIRE_1.0'>
      <parameter type-id='afbb878a' name='state'/>
      <parameter type-id='9ee677b9' name='norm'/>
      <parameter type-id='7408d286' name='value'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_state_get_error' mangled-name='sapphire_state_get_error' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_state_get_error@@SAPPHIRE_1.0'>
      <parameter type-id='afbb878a' name='state'/>
      <parameter type-id='0ca98d0a' name='exact'/>
      <parameter type-id='eaa32e2f' name='user'/>
      <parameter type-id='f0981eeb' name='flags'/>
      <parameter type-id='9ee677b9' name='norm'/>
      <parameter type-id='7408d286' name='value'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_state_count_particles' mangled-name='sapphire_state_count_particles' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_state_count_particles@@SAPPHIRE_1.0'>
      <parameter type-id='afbb878a' name='state'/>
      <parameter type-id='7408d286' name='particles'/>
      <return type-id='f644beb5'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='point.c' language='LANG_C11'>
    <function-decl name='sapphire_state_get_coefficients' mangled-name='sapphire_state_get_coefficients' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_state_get_coefficients@@SAPPHIRE_1.0'>
      <parameter type-id='afbb878a' name='state'/>
      <parameter type-id='a6370261' name='x'/>
      <parameter type-id='a0eb0f08' name='p'/>
      <parameter type-id='7408d286' name='coefficients'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_state_reconstruct' mangled-name='sapphire_state_reconstruct' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_state_reconstruct@@SAPPHIRE_1.0'>
      <parameter type-id='afbb878a' name='state'/>
      <parameter type-id='a6370261' name='x'/>
      <parameter type-id='a0eb0f08' name='p'/>
      <parameter type-id='a6370261' name='direction'/>
      <parameter type-id='7408d286' name='f'/>
      <return type-id='f644beb5'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='error.c' language='LANG_C11'>
    <type-decl name='char' size-in-bits='8' id='a84c031d'/>
    <qualified-type-def type-id='a84c031d' const='yes' id='9b45d938'/>
    <pointer-type-def type-id='9b45d938' size-in-bits='64' id='80f4b756'/>
    <function-decl name='sapphire_last_error' mangled-name='sapphire_last_error' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_last_error@@SAPPHIRE_1.0'>
      <return type-id='80f4b756'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='units.c' language='LANG_C11'>
    <type-decl name='double' size-in-bits='64' id='a0eb0f08'/>
    <enum-decl name='sapphire_quantity' id='f94e2f8e'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='SAPPHIRE_QUANTITY_TIME' value='0'/>
      <enumerator name='SAPPHIRE_QUANTITY_LENGTH' value='1'/>
      <enumerator name='SAPPHIRE_QUANTITY_MASS' value='2'/>
      <enumerator name='SAPPHIRE_QUANTITY_CHARGE' value='3'/>
      <enumerator name='SAPPHIRE_QUANTITY_VELOCITY' value='4'/>
      <enumerator name='SAPPHIRE_QUANTITY_MOMENTUM' value='5'/>
      <enumerator name='SAPPHIRE_QUANTITY_ENERGY' value='6'/>
      <enumerator name='SAPPHIRE_QUANTITY_MAGNETIC_FIELD' value='7'/>
      <enumerator name='SAPPHIRE_QUANTITY_RATE' value='8'/>
      <enumerator name='SAPPHIRE_QUANTITY_NUMBER_DENSITY' value='9'/>
      <enumerator name='SAPPHIRE_QUANTITY_PRESSURE' value='10'/>
    </enum-decl>
    <enum-decl name='sapphire_status' id='9fb82d99'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='SAPPHIRE_OK' value='0'/>
      <enumerator name='SAPPHIRE_ERROR_ARGUMENT' value='1'/>
      <enumerator name='SAPPHIRE_ERROR_MEMORY' value='2'/>
      <enumerator name='SAPPHIRE_ERROR_CALLBACK' value='3'/>
      <enumerator name='SAPPHIRE_ERROR_FIELD' value='4'/>
      <enumerator name='SAPPHIRE_ERROR_UNSTABLE' value='5'/>
      <enumerator name='SAPPHIRE_ERROR_SINGULAR' value='6'/>
      <enumerator name='SAPPHIRE_ERROR_CONVERGENCE' value='7'/>
      <enumerator name='SAPPHIRE_ERROR_UNSUPPORTED' value='8'/>
      <enumerator name='SAPPHIRE_CANCELLED' value='9'/>
      <enumerator name='SAPPHIRE_ERROR_FILE' value='10'/>
      <enumerator name='SAPPHIRE_ERROR_MPI' value='11'/>
    </enum-decl>
    <enum-decl name='sapphire_unit_system' id='21f59617'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='SAPPHIRE_UNITS_REFERENCE' value='0'/>
      <enumerator name='SAPPHIRE_UNITS_SI' value='1'/>
      <enumerator name='SAPPHIRE_UNITS_CGS' value='2'/>
    </enum-decl>
    <typedef-decl name='sapphire_quantity' type-id='f94e2f8e' id='c95d3482'/>
    <typedef-decl name='sapphire_status' type-id='9fb82d99' id='f644beb5'/>
    <typedef-decl name='sapphire_unit_system' type-id='21f59617' id='8b3354db'/>
    <typedef-decl name='sapphire_units' type-id='40f61b6b' id='1437fe5e'/>
    <type-decl name='unnamed-enum-underlying-type-32' is-anonymous='yes' size-in-bits='32' alignment-in-bits='32' id='9cac1fee'/>
    <qualified-type-def type-id='1437fe5e' const='yes' id='f71a652e'/>
    <pointer-type-def type-id='f71a652e' size-in-bits='64' id='028d054c'/>
    <pointer-type-def type-id='a0eb0f08' size-in-bits='64' id='7408d286'/>
    <pointer-type-def type-id='1437fe5e' size-in-bits='64' id='299b9d5b'/>
    <pointer-type-def type-id='299b9d5b' size-in-bits='64' id='f0f8d8e3'/>
    <type-decl name='void' id='48b5725f'/>
    <class-decl name='sapphire_units' is-struct='yes' visibility='default' is-declaration-only='yes' id='40f61b6b'/>
    <function-decl name='sapphire_units_create' mangled-name='sapphire_units_create' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_units_create@@SAPPHIRE_1.0'>
      <parameter type-id='f0f8d8e3' name='units'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_units_destroy' mangled-name='sapphire_units_destroy' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_units_destroy@@SAPPHIRE_1.0'>
      <parameter type-id='299b9d5b' name='units'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='sapphire_units_set_reference' mangled-name='sapphire_units_set_reference' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_units_set_reference@@SAPPHIRE_1.0'>
      <parameter type-id='299b9d5b' name='units'/>
      <parameter type-id='c95d3482' name='quantity'/>
      <parameter type-id='a0eb0f08' name='value'/>
      <parameter type-id='8b3354db' name='system'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_units_convert' mangled-name='sapphire_units_convert' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_units_convert@@SAPPHIRE_1.0'>
      <parameter type-id='028d054c' name='units'/>
      <parameter type-id='c95d3482' name='quantity'/>
      <parameter type-id='a0eb0f08' name='value'/>
      <parameter type-id='8b3354db' name='from'/>
      <parameter type-id='8b3354db' name='to'/>
      <parameter type-id='7408d286' name='result'/>
      <return type-id='f644beb5'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='version.c' language='LANG_C11'>
    <function-decl name='sapphire_version' mangled-name='sapphire_version' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_version@@SAPPHIRE_1.0'>
      <return type-id='80f4b756'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='expansion.c' language='LANG_C11'>
    <type-decl name='int' size-in-bits='32' id='95e97e5e'/>
    <type-decl name='long int' size-in-bits='64' id='95e97e5f'/>
    <typedef-decl name='__int64_t' type-id='95e97e5f' id='0c9942d2'/>
    <typedef-decl name='int64_t' type-id='0c9942d2' id='9da381c4'/>
    <typedef-decl name='sapphire_expansion' type-id='d42bdaf1' id='71fc6c94'/>
    <qualified-type-def type-id='71fc6c94' const='yes' id='1f422824'/>
    <pointer-type-def type-id='1f422824' size-in-bits='64' id='43250e0a'/>
    <pointer-type-def type-id='95e97e5e' size-in-bits='64' id='7292109c'/>
    <pointer-type-def type-id='9da381c4' size-in-bits='64' id='cb785ebf'/>
    <pointer-type-def type-id='71fc6c94' size-in-bits='64' id='554b3599'/>
    <pointer-type-def type-id='554b3599' size-in-bits='64' id='f86588c9'/>
    <function-decl name='sapphire_expansion_create' mangled-name='sapphire_expansion_create' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_expansion_create@@SAPPHIRE_1.0'>
      <parameter type-id='95e97e5e' name='lmax'/>
      <parameter type-id='f86588c9' name='expansion'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_expansion_destroy' mangled-name='sapphire_expansion_destroy' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_expansion_destroy@@SAPPHIRE_1.0'>
      <parameter type-id='554b3599' name='expansion'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='sapphire_expansion_get_size' mangled-name='sapphire_expansion_get_size' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_expansion_get_size@@SAPPHIRE_1.0'>
      <parameter type-id='43250e0a' name='expansion'/>
      <parameter type-id='cb785ebf' name='size'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_expansion_get_index' mangled-name='sapphire_expansion_get_index' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_expansion_get_index@@SAPPHIRE_1.0'>
      <parameter type-id='43250e0a' name='expansion'/>
      <parameter type-id='95e97e5e' name='l'/>
      <parameter type-id='95e97e5e' name='m'/>
      <parameter type-id='95e97e5e' name='s'/>
      <parameter type-id='cb785ebf' name='index'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_expansion_get_mode' mangled-name='sapphire_expansion_get_mode' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_expansion_get_mode@@SAPPHIRE_1.0'>
      <parameter type-id='43250e0a' name='expansion'/>
      <parameter type-id='9da381c4' name='index'/>
      <parameter type-id='7292109c' name='l'/>
      <parameter type-id='7292109c' name='m'/>
      <parameter type-id='7292109c' name='s'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <class-decl name='sapphire_expansion' is-struct='yes' visibility='default' is-declaration-only='yes' id='d42bdaf1'/>
  </abi-instr>
  <abi-instr address-size='64' path='harmonics.c' language='LANG_C11'>
    <typedef-decl name='sapphire_sphere_fn' type-id='25090238' id='fd4e49f3'/>
    <qualified-type-def type-id='a0eb0f08' const='yes' id='c80c3491'/>
    <pointer-type-def type-id='c80c3491' size-in-bits='64' id='a6370261'/>
    <pointer-type-def type-id='61a2a5fe' size-in-bits='64' id='25090238'/>
    <pointer-type-def type-id='48b5725f' size-in-bits='64' id='eaa32e2f'/>
    <function-decl name='sapphire_expansion_evaluate' mangled-name='sapphire_expansion_evaluate' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_expansion_evaluate@@SAPPHIRE_1.0'>
      <parameter type-id='43250e0a' name='expansion'/>
      <parameter type-id='a6370261' name='direction'/>
      <parameter type-id='7408d286' name='values'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_expansion_project' mangled-name='sapphire_expansion_project' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_expansion_project@@SAPPHIRE_1.0'>
      <parameter type-id='43250e0a' name='expansion'/>
      <parameter type-id='fd4e49f3' name='function'/>
      <parameter type-id='eaa32e2f' name='user'/>
      <parameter type-id='7408d286' name='coefficients'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-type size-in-bits='64' id='61a2a5fe'>
      <parameter type-id='a6370261'/>
      <parameter type-id='7408d286'/>
      <parameter type-id='eaa32e2f'/>
      <return type-id='95e97e5e'/>
    </function-type>
  </abi-instr>
  <abi-instr address-size='64' path='matrices.c' language='LANG_C11'>
    <enum-decl name='sapphire_matrix' id='412cf072'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='SAPPHIRE_MATRIX_A_X' value='0'/>
      <enumerator name='SAPPHIRE_MATRIX_A_Y' value='1'/>
      <enumerator name='SAPPHIRE_MATRIX_A_Z' value='2'/>
      <enumerator name='SAPPHIRE_MATRIX_OMEGA_X' value='3'/>
      <enumerator name='SAPPHIRE_MATRIX_OMEGA_Y' value='4'/>
      <enumerator name='SAPPHIRE_MATRIX_OMEGA_Z' value='5'/>
      <enumerator name='SAPPHIRE_MATRIX_C' value='6'/>
    </enum-decl>
    <typedef-decl name='sapphire_matrix' type-id='412cf072' id='8e5fcbe6'/>
    <qualified-type-def type-id='8e5fcbe6' const='yes' id='250bc596'/>
    <pointer-type-def type-id='250bc596' size-in-bits='64' id='0d8846f4'/>
    <function-decl name='sapphire_expansion_get_matrix' mangled-name='sapphire_expansion_get_matrix' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_expansion_get_matrix@@SAPPHIRE_1.0'>
      <parameter type-id='43250e0a' name='expansion'/>
      <parameter type-id='8e5fcbe6' name='which'/>
      <parameter type-id='7408d286' name='matrix'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_expansion_get_product' mangled-name='sapphire_expansion_get_product' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_expansion_get_product@@SAPPHIRE_1.0'>
      <parameter type-id='43250e0a' name='expansion'/>
      <parameter type-id='95e97e5e' name='count'/>
      <parameter type-id='0d8846f4' name='factors'/>
      <parameter type-id='7408d286' name='matrix'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_expansion_get_eigensystem' mangled-name='sapphire_expansion_get_eigensystem' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_expansion_get_eigensystem@@SAPPHIRE_1.0'>
      <parameter type-id='43250e0a' name='expansion'/>
      <parameter type-id='8e5fcbe6' name='which'/>
      <parameter type-id='7408d286' name='values'/>
      <parameter type-id='7408d286' name='vectors'/>
      <return type-id='f644beb5'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='rotation.c' language='LANG_C11'>
    <function-decl name='sapphire_expansion_get_rotation' mangled-name='sapphire_expansion_get_rotation' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_expansion_get_rotation@@SAPPHIRE_1.0'>
      <parameter type-id='43250e0a' name='expansion'/>
      <parameter type-id='a6370261' name='axis'/>
      <parameter type-id='a0eb0f08' name='angle'/>
      <parameter type-id='7408d286' name='matrix'/>
      <return type-id='f644beb5'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='host.c' language='LANG_C11'>
    <typedef-decl name='sapphire_host' type-id='dd2de446' id='b23e91cd'/>
    <typedef-decl name='sapphire_spectrum_fn' type-id='bf41d6a7' id='43507679'/>
    <qualified-type-def type-id='9da381c4' const='yes' id='f07b7694'/>
    <pointer-type-def type-id='f07b7694' size-in-bits='64' id='505bed1a'/>
    <pointer-type-def type-id='b23e91cd' size-in-bits='64' id='27356afc'/>
    <pointer-type-def type-id='27356afc' size-in-bits='64' id='8f172ee2'/>
    <class-decl name='sapphire_integrator' is-struct='yes' visibility='default' is-declaration-only='yes' id='a30351ae'/>
    <function-decl name='sapphire_host_create' mangled-name='sapphire_host_create' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_host_create@@SAPPHIRE_1.0'>
      <parameter type-id='ffd19601' name='state'/>
      <parameter type-id='8f172ee2' name='host'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_host_destroy' mangled-name='sapphire_host_destroy' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_host_destroy@@SAPPHIRE_1.0'>
      <parameter type-id='27356afc' name='host'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='sapphire_host_set_unit' mangled-name='sapphire_host_set_unit' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_host_set_unit@@SAPPHIRE_1.0'>
      <parameter type-id='27356afc' name='host'/>
      <parameter type-id='c95d3482' name='quantity'/>
      <parameter type-id='a0eb0f08' name='size'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_host_set_axis' mangled-name='sapphire_host_set_axis' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_host_set_axis@@SAPPHIRE_1.0'>
      <parameter type-id='27356afc' name='host'/>
      <parameter type-id='07ff6d0e' name='axis'/>
      <parameter type-id='9da381c4' name='cells'/>
      <parameter type-id='9da381c4' name='ghosts'/>
      <parameter type-id='a6370261' name='edges'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_host_bind_field' mangled-name='sapphire_host_bind_field' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_host_bind_field@@SAPPHIRE_1.0'>
      <parameter type-id='27356afc' name='host'/>
      <parameter type-id='c611653d' name='field'/>
      <parameter type-id='95e97e5e' name='component'/>
      <parameter type-id='a6370261' name='values'/>
      <parameter type-id='505bed1a' name='strides'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_host_set_spectrum' mangled-name='sapphire_host_set_spectrum' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_host_set_spectrum@@SAPPHIRE_1.0'>
      <parameter type-id='27356afc' name='host'/>
      <parameter type-id='c611653d' name='field'/>
      <parameter type-id='43507679' name='spectrum'/>
      <parameter type-id='eaa32e2f' name='user'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_host_bind_moment' mangled-name='sapphire_host_bind_moment' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_host_bind_moment@@SAPPHIRE_1.0'>
      <parameter type-id='27356afc' name='host'/>
      <parameter type-id='53b6af63' name='moment'/>
      <parameter type-id='95e97e5e' name='component'/>
      <parameter type-id='7408d286' name='values'/>
      <parameter type-id='505bed1a' name='strides'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_host_bind_exchange' mangled-name='sapphire_host_bind_exchange' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_host_bind_exchange@@SAPPHIRE_1.1'>
      <parameter type-id='27356afc' name='host'/>
      <parameter type-id='7408d286' name='values'/>
      <parameter type-id='505bed1a' name='strides'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_host_set_limiter' mangled-name='sapphire_host_set_limiter' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_host_set_limiter@@SAPPHIRE_1.1'>
      <parameter type-id='27356afc' name='host'/>
      <parameter type-id='c894953d' name='on'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_host_set_momentum_range' mangled-name='sapphire_host_set_momentum_range' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_host_set_momentum_range@@SAPPHIRE_1.0'>
      <parameter type-id='27356afc' name='host'/>
      <parameter type-id='a0eb0f08' name='lowest'/>
      <parameter type-id='a0eb0f08' name='highest'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_host_set_light_speed' mangled-name='sapphire_host_set_light_speed' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_host_set_light_speed@@SAPPHIRE_1.1'>
      <parameter type-id='27356afc' name='host'/>
      <parameter type-id='a0eb0f08' name='fraction'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_host_get_integrator' mangled-name='sapphire_host_get_integrator' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_host_get_integrator@@SAPPHIRE_1.0'>
      <parameter type-id='27356afc' name='host'/>
      <parameter type-id='9a33ce45' name='integrator'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <class-decl name='sapphire_host' is-struct='yes' visibility='default' is-declaration-only='yes' id='dd2de446'/>
    <function-type size-in-bits='64' id='f8f23c93'>
      <parameter type-id='a0eb0f08'/>
      <parameter type-id='7408d286'/>
      <parameter type-id='eaa32e2f'/>
      <return type-id='95e97e5e'/>
    </function-type>
  </abi-instr>
  <abi-instr address-size='64' path='stepping.c' language='LANG_C11'>
    <function-decl name='sapphire_host_start' mangled-name='sapphire_host_start' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_host_start@@SAPPHIRE_1.0'>
      <parameter type-id='27356afc' name='host'/>
      <parameter type-id='a0eb0f08' name='t'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_host_advance' mangled-name='sapphire_host_advance' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_host_advance@@SAPPHIRE_1.0'>
      <parameter type-id='27356afc' name='host'/>
      <parameter type-id='a0eb0f08' name='t'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_host_reject' mangled-name='sapphire_host_reject' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_host_reject@@SAPPHIRE_1.0'>
      <parameter type-id='27356afc' name='host'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_host_write_moments' mangled-name='sapphire_host_write_moments' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_host_write_moments@@SAPPHIRE_1.0'>
      <parameter type-id='27356afc' name='host'/>
      <return type-id='f644beb5'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='advance.c' language='LANG_C11'>
    <typedef-decl name='sapphire_integrator' type-id='a30351af' id='b6d71a0e'/>
    <pointer-type-def type-id='b6d71a0e' size-in-bits='64' id='1b3437ed'/>
    <function-decl name='sapphire_integrator_advance' mangled-name='sapphire_integrator_advance' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_integrator_advance@@SAPPHIRE_1.0'>
      <parameter type-id='1b3437ed' name='integrator'/>
      <parameter type-id='a0eb0f08' name='t_end'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <class-decl name='sapphire_integrator' is-struct='yes' visibility='default' is-declaration-only='yes' id='a30351af'/>
  </abi-instr>
  <abi-instr address-size='64' path='integrator.c' language='LANG_C11'>
    <enum-decl name='sapphire_count' id='cf7b1e76'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='SAPPHIRE_COUNT_STEPS' value='0'/>
      <enumerator name='SAPPHIRE_COUNT_REJECTED_STEPS' value='1'/>
      <enumerator name='SAPPHIRE_COUNT_EVALUATIONS' value='2'/>
      <enumerator name='SAPPHIRE_COUNT_SOLVES' value='3'/>
      <enumerator name='SAPPHIRE_COUNT_ITERATIONS' value='4'/>
    </enum-decl>
    <enum-decl name='sapphire_method' id='a421bf66'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='SAPPHIRE_METHOD_AUTO' value='0'/>
      <enumerator name='SAPPHIRE_METHOD_FORWARD_EULER' value='1'/>
      <enumerator name='SAPPHIRE_METHOD_BACKWARD_EULER' value='2'/>
      <enumerator name='SAPPHIRE_METHOD_CRANK_NICOLSON' value='3'/>
      <enumerator name='SAPPHIRE_METHOD_THETA' value='4'/>
      <enumerator name='SAPPHIRE_METHOD_RK4' value='5'/>
      <enumerator name='SAPPHIRE_METHOD_EXPLICIT' value='6'/>
      <enumerator name='SAPPHIRE_METHOD_IMPLICIT' value='7'/>
      <enumerator name='SAPPHIRE_METHOD_IMEX' value='8'/>
    </enum-decl>
    <typedef-decl name='sapphire_count' type-id='cf7b1e76' id='4d49a3e2'/>
    <typedef-decl name='sapphire_method' type-id='a421bf66' id='140b4612'/>
    <typedef-decl name='sapphire_progress_fn' type-id='6d9604dd' id='e9be62b9'/>
    <qualified-type-def type-id='b6d71a0e' const='yes' id='c820501e'/>
    <pointer-type-def type-id='c820501e' size-in-bits='64' id='3ede41dc'/>
    <pointer-type-def type-id='a97899c9' size-in-bits='64' id='6d9604dd'/>
    <pointer-type-def type-id='1b3437ed' size-in-bits='64' id='9a33ce45'/>
    <function-decl name='sapphire_integrator_create' mangled-name='sapphire_integrator_create' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_integrator_create@@SAPPHIRE_1.0'>
      <parameter type-id='7d42ba04' name='ode'/>
      <parameter type-id='9a33ce45' name='integrator'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_integrator_destroy' mangled-name='sapphire_integrator_destroy' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_integrator_destroy@@SAPPHIRE_1.0'>
      <parameter type-id='1b3437ed' name='integrator'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='sapphire_integrator_set_method' mangled-name='sapphire_integrator_set_method' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_integrator_set_method@@SAPPHIRE_1.0'>
      <parameter type-id='1b3437ed' name='integrator'/>
      <parameter type-id='140b4612' name='method'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_integrator_set_order' mangled-name='sapphire_integrator_set_order' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_integrator_set_order@@SAPPHIRE_1.0'>
      <parameter type-id='1b3437ed' name='integrator'/>
      <parameter type-id='95e97e5e' name='order'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_integrator_set_theta' mangled-name='sapphire_integrator_set_theta' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_integrator_set_theta@@SAPPHIRE_1.0'>
      <parameter type-id='1b3437ed' name='integrator'/>
      <parameter type-id='a0eb0f08' name='theta'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_integrator_set_step' mangled-name='sapphire_integrator_set_step' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_integrator_set_step@@SAPPHIRE_1.0'>
      <parameter type-id='1b3437ed' name='integrator'/>
      <parameter type-id='a0eb0f08' name='step'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_integrator_set_max_step' mangled-name='sapphire_integrator_set_max_step' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_integrator_set_max_step@@SAPPHIRE_1.0'>
      <parameter type-id='1b3437ed' name='integrator'/>
      <parameter type-id='a0eb0f08' name='step'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_integrator_add_break' mangled-name='sapphire_integrator_add_break' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_integrator_add_break@@SAPPHIRE_1.1'>
      <parameter type-id='1b3437ed' name='integrator'/>
      <parameter type-id='a0eb0f08' name='t'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_integrator_set_tolerances' mangled-name='sapphire_integrator_set_tolerances' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_integrator_set_tolerances@@SAPPHIRE_1.0'>
      <parameter type-id='1b3437ed' name='integrator'/>
      <parameter type-id='a0eb0f08' name='relative'/>
      <parameter type-id='a0eb0f08' name='absolute'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_integrator_set_progress' mangled-name='sapphire_integrator_set_progress' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_integrator_set_progress@@SAPPHIRE_1.0'>
      <parameter type-id='1b3437ed' name='integrator'/>
      <parameter type-id='e9be62b9' name='progress'/>
      <parameter type-id='eaa32e2f' name='user'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_integrator_get_count' mangled-name='sapphire_integrator_get_count' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_integrator_get_count@@SAPPHIRE_1.0'>
      <parameter type-id='3ede41dc' name='integrator'/>
      <parameter type-id='4d49a3e2' name='which'/>
      <parameter type-id='cb785ebf' name='count'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-type size-in-bits='64' id='a97899c9'>
      <parameter type-id='a0eb0f08'/>
      <parameter type-id='a0eb0f08'/>
      <parameter type-id='eaa32e2f'/>
      <return type-id='95e97e5e'/>
    </function-type>
  </abi-instr>
  <abi-instr address-size='64' path='load.c' language='LANG_C11'>
    <function-decl name='sapphire_state_load' mangled-name='sapphire_state_load' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_state_load@@SAPPHIRE_1.0'>
      <parameter type-id='ffd19601' name='state'/>
      <parameter type-id='80f4b756' name='path'/>
      <parameter type-id='9da381c4' name='extra_count'/>
      <parameter type-id='7408d286' name='extra'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_state_open' mangled-name='sapphire_state_open' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_state_open@@SAPPHIRE_1.0'>
      <parameter type-id='80f4b756' name='path'/>
      <parameter type-id='e1ef65b1' name='state'/>
      <return type-id='f644beb5'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='save.c' language='LANG_C11'>
    <function-decl name='sapphire_state_save' mangled-name='sapphire_state_save' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_state_save@@SAPPHIRE_1.0'>
      <parameter type-id='afbb878a' name='state'/>
      <parameter type-id='80f4b756' name='path'/>
      <parameter type-id='9da381c4' name='extra_count'/>
      <parameter type-id='a6370261' name='extra'/>
      <return type-id='f644beb5'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='csv.c' language='LANG_C11'>
    <typedef-decl name='sapphire_csv' type-id='95bcfd8c' id='2ceb578d'/>
    <qualified-type-def type-id='80f4b756' const='yes' id='b99c00c9'/>
    <pointer-type-def type-id='b99c00c9' size-in-bits='64' id='13956559'/>
    <pointer-type-def type-id='2ceb578d' size-in-bits='64' id='7ade9f7a'/>
    <pointer-type-def type-id='7ade9f7a' size-in-bits='64' id='bc74caf0'/>
    <class-decl name='sapphire_csv' is-struct='yes' visibility='default' is-declaration-only='yes' id='95bcfd8c'/>
    <function-decl name='sapphire_csv_create' mangled-name='sapphire_csv_create' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_csv_create@@SAPPHIRE_1.0'>
      <parameter type-id='80f4b756' name='path'/>
      <parameter type-id='95e97e5e' name='columns'/>
      <parameter type-id='13956559' name='names'/>
      <parameter type-id='a0eb0f08' name='keep_below'/>
      <parameter type-id='bc74caf0' name='csv'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_csv_destroy' mangled-name='sapphire_csv_destroy' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_csv_destroy@@SAPPHIRE_1.0'>
      <parameter type-id='7ade9f7a' name='csv'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='sapphire_csv_write' mangled-name='sapphire_csv_write' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_csv_write@@SAPPHIRE_1.0'>
      <parameter type-id='7ade9f7a' name='csv'/>
      <parameter type-id='a6370261' name='row'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_csv_flush' mangled-name='sapphire_csv_flush' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_csv_flush@@SAPPHIRE_1.0'>
      <parameter type-id='7ade9f7a' name='csv'/>
      <return type-id='f644beb5'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='cuts.c' language='LANG_C11'>
    <function-decl name='sapphire_state_write_line' mangled-name='sapphire_state_write_line' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_state_write_line@@SAPPHIRE_1.0'>
      <parameter type-id='afbb878a' name='state'/>
      <parameter type-id='80f4b756' name='path'/>
      <parameter type-id='07ff6d0e' name='axis'/>
      <parameter type-id='a6370261' name='x'/>
      <parameter type-id='a0eb0f08' name='p'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_state_write_directions' mangled-name='sapphire_state_write_directions' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_state_write_directions@@SAPPHIRE_1.0'>
      <parameter type-id='afbb878a' name='state'/>
      <parameter type-id='80f4b756' name='path'/>
      <parameter type-id='a6370261' name='x'/>
      <parameter type-id='a0eb0f08' name='p'/>
      <parameter type-id='95e97e5e' name='rings'/>
      <return type-id='f644beb5'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='probes.c' language='LANG_C11'>
    <typedef-decl name='sapphire_probes' type-id='fbb677ff' id='215109bc'/>
    <pointer-type-def type-id='215109bc' size-in-bits='64' id='979d29d7'/>
    <pointer-type-def type-id='979d29d7' size-in-bits='64' id='a9691947'/>
    <class-decl name='sapphire_probes' is-struct='yes' visibility='default' is-declaration-only='yes' id='fbb677ff'/>
    <function-decl name='sapphire_probes_create' mangled-name='sapphire_probes_create' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_probes_create@@SAPPHIRE_1.0'>
      <parameter type-id='80f4b756' name='path'/>
      <parameter type-id='a9691947' name='probes'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_probes_destroy' mangled-name='sapphire_probes_destroy' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_probes_destroy@@SAPPHIRE_1.0'>
      <parameter type-id='979d29d7' name='probes'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='sapphire_probes_add' mangled-name='sapphire_probes_add' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_probes_add@@SAPPHIRE_1.0'>
      <parameter type-id='979d29d7' name='probes'/>
      <parameter type-id='80f4b756' name='name'/>
      <parameter type-id='a6370261' name='x'/>
      <parameter type-id='a0eb0f08' name='p'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_probes_write' mangled-name='sapphire_probes_write' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_probes_write@@SAPPHIRE_1.0'>
      <parameter type-id='979d29d7' name='probes'/>
      <parameter type-id='afbb878a' name='state'/>
      <return type-id='f644beb5'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='series.c' language='LANG_C11'>
    <typedef-decl name='sapphire_series' type-id='84980df1' id='50a0170a'/>
    <pointer-type-def type-id='50a0170a' size-in-bits='64' id='6569a2c9'/>
    <pointer-type-def type-id='6569a2c9' size-in-bits='64' id='884b6b59'/>
    <class-decl name='sapphire_series' is-struct='yes' visibility='default' is-declaration-only='yes' id='84980df1'/>
    <function-decl name='sapphire_series_create' mangled-name='sapphire_series_create' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_series_create@@SAPPHIRE_1.0'>
      <parameter type-id='80f4b756' name='path'/>
      <parameter type-id='884b6b59' name='series'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_series_destroy' mangled-name='sapphire_series_destroy' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_series_destroy@@SAPPHIRE_1.0'>
      <parameter type-id='6569a2c9' name='series'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='sapphire_series_set_lmax' mangled-name='sapphire_series_set_lmax' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_series_set_lmax@@SAPPHIRE_1.0'>
      <parameter type-id='6569a2c9' name='series'/>
      <parameter type-id='95e97e5e' name='lmax'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_series_set_momentum' mangled-name='sapphire_series_set_momentum' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_series_set_momentum@@SAPPHIRE_1.0'>
      <parameter type-id='6569a2c9' name='series'/>
      <parameter type-id='a0eb0f08' name='p'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_series_add_moment' mangled-name='sapphire_series_add_moment' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_series_add_moment@@SAPPHIRE_1.0'>
      <parameter type-id='6569a2c9' name='series'/>
      <parameter type-id='53b6af63' name='moment'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_series_write' mangled-name='sapphire_series_write' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_series_write@@SAPPHIRE_1.0'>
      <parameter type-id='6569a2c9' name='series'/>
      <parameter type-id='afbb878a' name='state'/>
      <return type-id='f644beb5'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='columns.c' language='LANG_C11'>
    <typedef-decl name='sapphire_table' type-id='0a192f88' id='260dda65'/>
    <pointer-type-def type-id='80f4b756' size-in-bits='64' id='7d3cd834'/>
    <qualified-type-def type-id='260dda65' const='yes' id='d4c36735'/>
    <pointer-type-def type-id='d4c36735' size-in-bits='64' id='0e9b55cd'/>
    <function-decl name='sapphire_table_get_name' mangled-name='sapphire_table_get_name' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_table_get_name@@SAPPHIRE_1.0'>
      <parameter type-id='0e9b55cd' name='table'/>
      <parameter type-id='9da381c4' name='number'/>
      <parameter type-id='7d3cd834' name='name'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_table_get_column' mangled-name='sapphire_table_get_column' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_table_get_column@@SAPPHIRE_1.0'>
      <parameter type-id='0e9b55cd' name='table'/>
      <parameter type-id='80f4b756' name='column'/>
      <parameter type-id='7408d286' name='values'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <class-decl name='sapphire_table' is-struct='yes' visibility='default' is-declaration-only='yes' id='0a192f88'/>
  </abi-instr>
  <abi-instr address-size='64' path='field.c' language='LANG_C11'>
    <pointer-type-def type-id='260dda65' size-in-bits='64' id='d84b763e'/>
    <function-decl name='sapphire_table_set_field' mangled-name='sapphire_table_set_field' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_table_set_field@@SAPPHIRE_1.0'>
      <parameter type-id='d84b763e' name='table'/>
      <parameter type-id='c611653d' name='field'/>
      <parameter type-id='95e97e5e' name='component'/>
      <parameter type-id='80f4b756' name='column'/>
      <parameter type-id='a0eb0f08' name='factor'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_table_set_spectrum' mangled-name='sapphire_table_set_spectrum' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_table_set_spectrum@@SAPPHIRE_1.0'>
      <parameter type-id='d84b763e' name='table'/>
      <parameter type-id='c611653d' name='field'/>
      <parameter type-id='43507679' name='spectrum'/>
      <parameter type-id='eaa32e2f' name='user'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_model_set_table' mangled-name='sapphire_model_set_table' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_model_set_table@@SAPPHIRE_1.0'>
      <parameter type-id='d27ac5a9' name='model'/>
      <parameter type-id='c611653d' name='field'/>
      <parameter type-id='0e9b55cd' name='table'/>
      <return type-id='f644beb5'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='grid.c' language='LANG_C11'>
    <function-decl name='sapphire_table_set_axis' mangled-name='sapphire_table_set_axis' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_table_set_axis@@SAPPHIRE_1.0'>
      <parameter type-id='d84b763e' name='table'/>
      <parameter type-id='07ff6d0e' name='axis'/>
      <parameter type-id='80f4b756' name='column'/>
      <parameter type-id='a0eb0f08' name='factor'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_table_get_point_count' mangled-name='sapphire_table_get_point_count' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_table_get_point_count@@SAPPHIRE_1.0'>
      <parameter type-id='0e9b55cd' name='table'/>
      <parameter type-id='07ff6d0e' name='axis'/>
      <parameter type-id='cb785ebf' name='count'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_table_get_points' mangled-name='sapphire_table_get_points' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_table_get_points@@SAPPHIRE_1.0'>
      <parameter type-id='0e9b55cd' name='table'/>
      <parameter type-id='07ff6d0e' name='axis'/>
      <parameter type-id='7408d286' name='points'/>
      <return type-id='f644beb5'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='table.c' language='LANG_C11'>
    <enum-decl name='sapphire_decimal_mark' id='72055b96'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='SAPPHIRE_DECIMAL_AUTO' value='0'/>
      <enumerator name='SAPPHIRE_DECIMAL_POINT' value='1'/>
      <enumerator name='SAPPHIRE_DECIMAL_COMMA' value='2'/>
    </enum-decl>
    <enum-decl name='sapphire_separator' id='c50b054a'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='SAPPHIRE_SEPARATOR_AUTO' value='0'/>
      <enumerator name='SAPPHIRE_SEPARATOR_BLANKS' value='1'/>
      <enumerator name='SAPPHIRE_SEPARATOR_TAB' value='2'/>
      <enumerator name='SAPPHIRE_SEPARATOR_COMMA' value='3'/>
      <enumerator name='SAPPHIRE_SEPARATOR_SEMICOLON' value='4'/>
    </enum-decl>
    <typedef-decl name='sapphire_decimal_mark' type-id='72055b96' id='49c05e2a'/>
    <typedef-decl name='sapphire_separator' type-id='c50b054a' id='a0fa47ae'/>
    <pointer-type-def type-id='d84b763e' size-in-bits='64' id='92cae17c'/>
    <function-decl name='sapphire_table_create' mangled-name='sapphire_table_create' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_table_create@@SAPPHIRE_1.0'>
      <parameter type-id='92cae17c' name='table'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_table_destroy' mangled-name='sapphire_table_destroy' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_table_destroy@@SAPPHIRE_1.0'>
      <parameter type-id='d84b763e' name='table'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='sapphire_table_set_separator' mangled-name='sapphire_table_set_separator' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_table_set_separator@@SAPPHIRE_1.0'>
      <parameter type-id='d84b763e' name='table'/>
      <parameter type-id='a0fa47ae' name='separator'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_table_set_decimal_mark' mangled-name='sapphire_table_set_decimal_mark' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_table_set_decimal_mark@@SAPPHIRE_1.0'>
      <parameter type-id='d84b763e' name='table'/>
      <parameter type-id='49c05e2a' name='mark'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_table_read' mangled-name='sapphire_table_read' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_table_read@@SAPPHIRE_1.0'>
      <parameter type-id='d84b763e' name='table'/>
      <parameter type-id='80f4b756' name='path'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_table_get_size' mangled-name='sapphire_table_get_size' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_table_get_size@@SAPPHIRE_1.0'>
      <parameter type-id='0e9b55cd' name='table'/>
      <parameter type-id='cb785ebf' name='rows'/>
      <parameter type-id='cb785ebf' name='columns'/>
      <return type-id='f644beb5'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='mesh.c' language='LANG_C11'>
    <enum-decl name='sapphire_axis' id='182f413a'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='SAPPHIRE_AXIS_X' value='0'/>
      <enumerator name='SAPPHIRE_AXIS_Y' value='1'/>
      <enumerator name='SAPPHIRE_AXIS_Z' value='2'/>
      <enumerator name='SAPPHIRE_AXIS_P' value='3'/>
      <enumerator name='SAPPHIRE_AXIS_LOG_P' value='4'/>
    </enum-decl>
    <enum-decl name='sapphire_boundary' id='ec0fe311'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='SAPPHIRE_BOUNDARY_ZERO_INFLOW' value='0'/>
      <enumerator name='SAPPHIRE_BOUNDARY_CONTINUOUS' value='1'/>
      <enumerator name='SAPPHIRE_BOUNDARY_PERIODIC' value='2'/>
      <enumerator name='SAPPHIRE_BOUNDARY_INFLOW' value='3'/>
      <enumerator name='SAPPHIRE_BOUNDARY_REFLECTIVE' value='4'/>
    </enum-decl>
    <typedef-decl name='sapphire_axis' type-id='182f413a' id='07ff6d0e'/>
    <typedef-decl name='sapphire_boundary' type-id='ec0fe311' id='0267d895'/>
    <typedef-decl name='sapphire_mesh' type-id='7dfe5619' id='ce4d88a6'/>
    <qualified-type-def type-id='ce4d88a6' const='yes' id='a6f53d16'/>
    <pointer-type-def type-id='a6f53d16' size-in-bits='64' id='100f6574'/>
    <pointer-type-def type-id='ce4d88a6' size-in-bits='64' id='d4058b81'/>
    <pointer-type-def type-id='d4058b81' size-in-bits='64' id='6fbade31'/>
    <function-decl name='sapphire_mesh_create' mangled-name='sapphire_mesh_create' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_mesh_create@@SAPPHIRE_1.0'>
      <parameter type-id='6fbade31' name='mesh'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_mesh_destroy' mangled-name='sapphire_mesh_destroy' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_mesh_destroy@@SAPPHIRE_1.0'>
      <parameter type-id='d4058b81' name='mesh'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='sapphire_mesh_add_axis' mangled-name='sapphire_mesh_add_axis' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_mesh_add_axis@@SAPPHIRE_1.0'>
      <parameter type-id='d4058b81' name='mesh'/>
      <parameter type-id='07ff6d0e' name='axis'/>
      <parameter type-id='9da381c4' name='cells'/>
      <parameter type-id='a6370261' name='edges'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_mesh_set_boundaries' mangled-name='sapphire_mesh_set_boundaries' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_mesh_set_boundaries@@SAPPHIRE_1.0'>
      <parameter type-id='d4058b81' name='mesh'/>
      <parameter type-id='07ff6d0e' name='axis'/>
      <parameter type-id='0267d895' name='lower'/>
      <parameter type-id='0267d895' name='upper'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_mesh_set_box' mangled-name='sapphire_mesh_set_box' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_mesh_set_box@@SAPPHIRE_1.0'>
      <parameter type-id='d4058b81' name='mesh'/>
      <parameter type-id='07ff6d0e' name='axis'/>
      <parameter type-id='9da381c4' name='first'/>
      <parameter type-id='9da381c4' name='cells'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_mesh_get_cells' mangled-name='sapphire_mesh_get_cells' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_mesh_get_cells@@SAPPHIRE_1.0'>
      <parameter type-id='100f6574' name='mesh'/>
      <parameter type-id='07ff6d0e' name='axis'/>
      <parameter type-id='cb785ebf' name='cells'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_mesh_get_edges' mangled-name='sapphire_mesh_get_edges' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_mesh_get_edges@@SAPPHIRE_1.0'>
      <parameter type-id='100f6574' name='mesh'/>
      <parameter type-id='07ff6d0e' name='axis'/>
      <parameter type-id='7408d286' name='edges'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <class-decl name='sapphire_mesh' is-struct='yes' visibility='default' is-declaration-only='yes' id='7dfe5619'/>
  </abi-instr>
  <abi-instr address-size='64' path='spacing.c' language='LANG_C11'>
    <function-decl name='sapphire_mesh_add_uniform_axis' mangled-name='sapphire_mesh_add_uniform_axis' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_mesh_add_uniform_axis@@SAPPHIRE_1.0'>
      <parameter type-id='d4058b81' name='mesh'/>
      <parameter type-id='07ff6d0e' name='axis'/>
      <parameter type-id='9da381c4' name='cells'/>
      <parameter type-id='a0eb0f08' name='lower'/>
      <parameter type-id='a0eb0f08' name='upper'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_mesh_add_graded_axis' mangled-name='sapphire_mesh_add_graded_axis' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_mesh_add_graded_axis@@SAPPHIRE_1.0'>
      <parameter type-id='d4058b81' name='mesh'/>
      <parameter type-id='07ff6d0e' name='axis'/>
      <parameter type-id='9da381c4' name='cells'/>
      <parameter type-id='a0eb0f08' name='lower'/>
      <parameter type-id='a0eb0f08' name='upper'/>
      <parameter type-id='a0eb0f08' name='centre'/>
      <parameter type-id='a0eb0f08' name='finest'/>
      <return type-id='f644beb5'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='model.c' language='LANG_C11'>
    <type-decl name='bool' size-in-bits='8' id='c894953d'/>
    <enum-decl name='sapphire_field' id='98b8ddd1'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='SAPPHIRE_FIELD_VELOCITY' value='0'/>
      <enumerator name='SAPPHIRE_FIELD_MAGNETIC' value='1'/>
      <enumerator name='SAPPHIRE_FIELD_SCATTERING' value='2'/>
      <enumerator name='SAPPHIRE_FIELD_SOURCE' value='3'/>
      <enumerator name='SAPPHIRE_FIELD_INFLOW' value='4'/>
      <enumerator name='SAPPHIRE_FIELD_VELOCITY_GRADIENT' value='5'/>
      <enumerator name='SAPPHIRE_FIELD_ACCELERATION' value='6'/>
      <enumerator name='SAPPHIRE_FIELD_MOMENTUM_GAIN' value='7'/>
      <enumerator name='SAPPHIRE_FIELD_ESCAPE' value='8'/>
      <enumerator name='SAPPHIRE_FIELD_INJECTION' value='9'/>
    </enum-decl>
    <enum-decl name='sapphire_term' id='72038795'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='SAPPHIRE_TERM_ADVECTION' value='0'/>
      <enumerator name='SAPPHIRE_TERM_MOMENTUM' value='1'/>
      <enumerator name='SAPPHIRE_TERM_ROTATION' value='2'/>
      <enumerator name='SAPPHIRE_TERM_COLLISION' value='3'/>
      <enumerator name='SAPPHIRE_TERM_SOURCE' value='4'/>
      <enumerator name='SAPPHIRE_TERM_TIME_CORRECTION' value='5'/>
      <enumerator name='SAPPHIRE_TERM_RADIATION' value='6'/>
    </enum-decl>
    <typedef-decl name='sapphire_directional_fn' type-id='002b0cd0' id='b1b7884e'/>
    <typedef-decl name='sapphire_field' type-id='98b8ddd1' id='c611653d'/>
    <typedef-decl name='sapphire_field_fn' type-id='296bc5f6' id='0ca98d0a'/>
    <typedef-decl name='sapphire_model' type-id='9fc39241' id='66effba0'/>
    <typedef-decl name='sapphire_term' type-id='72038795' id='e56c14b1'/>
    <type-decl name='unsigned int' size-in-bits='32' id='f0981eeb'/>
    <pointer-type-def type-id='25de82c6' size-in-bits='64' id='002b0cd0'/>
    <pointer-type-def type-id='065ec4a4' size-in-bits='64' id='296bc5f6'/>
    <pointer-type-def type-id='66effba0' size-in-bits='64' id='d27ac5a9'/>
    <pointer-type-def type-id='d27ac5a9' size-in-bits='64' id='da44ed39'/>
    <class-decl name='sapphire_units' is-struct='yes' visibility='default' is-declaration-only='yes' id='40f61b6c'/>
    <function-decl name='sapphire_model_create' mangled-name='sapphire_model_create' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_model_create@@SAPPHIRE_1.0'>
      <parameter type-id='da44ed39' name='model'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_model_destroy' mangled-name='sapphire_model_destroy' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_model_destroy@@SAPPHIRE_1.0'>
      <parameter type-id='d27ac5a9' name='model'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='sapphire_model_set_species' mangled-name='sapphire_model_set_species' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_model_set_species@@SAPPHIRE_1.0'>
      <parameter type-id='d27ac5a9' name='model'/>
      <parameter type-id='a0eb0f08' name='mass'/>
      <parameter type-id='a0eb0f08' name='charge'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_model_set_lorentz_factor' mangled-name='sapphire_model_set_lorentz_factor' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_model_set_lorentz_factor@@SAPPHIRE_1.0'>
      <parameter type-id='d27ac5a9' name='model'/>
      <parameter type-id='a0eb0f08' name='gamma'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_model_set_field' mangled-name='sapphire_model_set_field' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_model_set_field@@SAPPHIRE_1.0'>
      <parameter type-id='d27ac5a9' name='model'/>
      <parameter type-id='c611653d' name='field'/>
      <parameter type-id='0ca98d0a' name='function'/>
      <parameter type-id='eaa32e2f' name='user'/>
      <parameter type-id='f0981eeb' name='flags'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_model_set_directional_field' mangled-name='sapphire_model_set_directional_field' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_model_set_directional_field@@SAPPHIRE_1.0'>
      <parameter type-id='d27ac5a9' name='model'/>
      <parameter type-id='c611653d' name='field'/>
      <parameter type-id='b1b7884e' name='function'/>
      <parameter type-id='eaa32e2f' name='user'/>
      <parameter type-id='f0981eeb' name='flags'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_model_set_constant' mangled-name='sapphire_model_set_constant' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_model_set_constant@@SAPPHIRE_1.0'>
      <parameter type-id='d27ac5a9' name='model'/>
      <parameter type-id='c611653d' name='field'/>
      <parameter type-id='a6370261' name='values'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_model_pin_injection' mangled-name='sapphire_model_pin_injection' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_model_pin_injection@@SAPPHIRE_1.1'>
      <parameter type-id='d27ac5a9' name='model'/>
      <parameter type-id='07ff6d0e' name='axis'/>
      <parameter type-id='a0eb0f08' name='position'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_model_unpin_injection' mangled-name='sapphire_model_unpin_injection' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_model_unpin_injection@@SAPPHIRE_1.1'>
      <parameter type-id='d27ac5a9' name='model'/>
      <parameter type-id='07ff6d0e' name='axis'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_model_set_term' mangled-name='sapphire_model_set_term' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_model_set_term@@SAPPHIRE_1.0'>
      <parameter type-id='d27ac5a9' name='model'/>
      <parameter type-id='e56c14b1' name='term'/>
      <parameter type-id='c894953d' name='on'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_model_set_units' mangled-name='sapphire_model_set_units' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_model_set_units@@SAPPHIRE_1.0'>
      <parameter type-id='d27ac5a9' name='model'/>
      <parameter type-id='028d054c' name='units'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_model_set_scattering_weights' mangled-name='sapphire_model_set_scattering_weights' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_model_set_scattering_weights@@SAPPHIRE_1.0'>
      <parameter type-id='d27ac5a9' name='model'/>
      <parameter type-id='95e97e5e' name='count'/>
      <parameter type-id='a6370261' name='weights'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <class-decl name='sapphire_model' is-struct='yes' visibility='default' is-declaration-only='yes' id='9fc39241'/>
  </abi-instr>
  <abi-instr address-size='64' path='mpi.c' language='LANG_C11'>
    <typedef-decl name='MPI_Comm' type-id='ede5c707' id='0013bf71'/>
    <pointer-type-def type-id='7f6f351f' size-in-bits='64' id='ede5c707'/>
    <class-decl name='ompi_communicator_t' is-struct='yes' visibility='default' is-declaration-only='yes' id='7f6f351f'/>
    <class-decl name='sapphire_state' is-struct='yes' visibility='default' is-declaration-only='yes' id='f781b709'/>
    <function-decl name='sapphire_mesh_set_communicator' mangled-name='sapphire_mesh_set_communicator' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_mesh_set_communicator@@SAPPHIRE_1.0'>
      <parameter type-id='d4058b81' name='mesh'/>
      <parameter type-id='0013bf71' name='communicator'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_state_open_parallel' mangled-name='sapphire_state_open_parallel' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_state_open_parallel@@SAPPHIRE_1.0'>
      <parameter type-id='80f4b756' name='path'/>
      <parameter type-id='0013bf71' name='communicator'/>
      <parameter type-id='e1ef65b1' name='state'/>
      <return type-id='f644beb5'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='callbacks.c' language='LANG_C11'>
    <enum-decl name='sapphire_part' id='18e4cb62'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='SAPPHIRE_PART_WHOLE' value='0'/>
      <enumerator name='SAPPHIRE_PART_EXPLICIT' value='1'/>
      <enumerator name='SAPPHIRE_PART_IMPLICIT' value='2'/>
    </enum-decl>
    <typedef-decl name='sapphire_ode' type-id='6d24bf6e' id='25213f1f'/>
    <typedef-decl name='sapphire_part' type-id='18e4cb62' id='3a1064be'/>
    <typedef-decl name='sapphire_radius_fn' type-id='bf41d6a7' id='dcd2391e'/>
    <typedef-decl name='sapphire_rate_fn' type-id='1c37ac77' id='c4652886'/>
    <typedef-decl name='sapphire_solve_fn' type-id='e6d84663' id='a9988f23'/>
    <pointer-type-def type-id='bfa88ec3' size-in-bits='64' id='1c37ac77'/>
    <pointer-type-def type-id='f8f23c93' size-in-bits='64' id='bf41d6a7'/>
    <pointer-type-def type-id='97b61807' size-in-bits='64' id='e6d84663'/>
    <pointer-type-def type-id='25213f1f' size-in-bits='64' id='7d42ba04'/>
    <pointer-type-def type-id='7d42ba04' size-in-bits='64' id='5e0b166a'/>
    <function-decl name='sapphire_ode_create' mangled-name='sapphire_ode_create' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_ode_create@@SAPPHIRE_1.0'>
      <parameter type-id='9da381c4' name='size'/>
      <parameter type-id='c4652886' name='rate'/>
      <parameter type-id='eaa32e2f' name='user'/>
      <parameter type-id='5e0b166a' name='ode'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_ode_set_split' mangled-name='sapphire_ode_set_split' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_ode_set_split@@SAPPHIRE_1.0'>
      <parameter type-id='7d42ba04' name='ode'/>
      <parameter type-id='c4652886' name='explicit_part'/>
      <parameter type-id='c4652886' name='implicit_part'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_ode_set_solve' mangled-name='sapphire_ode_set_solve' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_ode_set_solve@@SAPPHIRE_1.0'>
      <parameter type-id='7d42ba04' name='ode'/>
      <parameter type-id='3a1064be' name='part'/>
      <parameter type-id='a9988f23' name='shifted_solve'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_ode_set_radius' mangled-name='sapphire_ode_set_radius' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_ode_set_radius@@SAPPHIRE_1.0'>
      <parameter type-id='7d42ba04' name='ode'/>
      <parameter type-id='3a1064be' name='part'/>
      <parameter type-id='dcd2391e' name='radius'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_ode_set_linear' mangled-name='sapphire_ode_set_linear' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_ode_set_linear@@SAPPHIRE_1.0'>
      <parameter type-id='7d42ba04' name='ode'/>
      <parameter type-id='c894953d' name='linear'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <class-decl name='sapphire_ode' is-struct='yes' visibility='default' is-declaration-only='yes' id='6d24bf6e'/>
    <function-type size-in-bits='64' id='bfa88ec3'>
      <parameter type-id='a0eb0f08'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='7408d286'/>
      <parameter type-id='eaa32e2f'/>
      <return type-id='95e97e5e'/>
    </function-type>
    <function-type size-in-bits='64' id='97b61807'>
      <parameter type-id='a0eb0f08'/>
      <parameter type-id='a0eb0f08'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='a0eb0f08'/>
      <parameter type-id='7408d286'/>
      <parameter type-id='eaa32e2f'/>
      <return type-id='95e97e5e'/>
    </function-type>
  </abi-instr>
  <abi-instr address-size='64' path='ode.c' language='LANG_C11'>
    <function-decl name='sapphire_ode_destroy' mangled-name='sapphire_ode_destroy' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_ode_destroy@@SAPPHIRE_1.0'>
      <parameter type-id='7d42ba04' name='ode'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='sapphire_ode_get_size' mangled-name='sapphire_ode_get_size' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_ode_get_size@@SAPPHIRE_1.0'>
      <parameter type-id='7d42ba04' name='ode'/>
      <parameter type-id='cb785ebf' name='size'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_ode_set_values' mangled-name='sapphire_ode_set_values' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_ode_set_values@@SAPPHIRE_1.0'>
      <parameter type-id='7d42ba04' name='ode'/>
      <parameter type-id='a0eb0f08' name='t'/>
      <parameter type-id='a6370261' name='y'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_ode_get_values' mangled-name='sapphire_ode_get_values' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_ode_get_values@@SAPPHIRE_1.0'>
      <parameter type-id='7d42ba04' name='ode'/>
      <parameter type-id='7408d286' name='t'/>
      <parameter type-id='7408d286' name='y'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_ode_evaluate' mangled-name='sapphire_ode_evaluate' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_ode_evaluate@@SAPPHIRE_1.0'>
      <parameter type-id='7d42ba04' name='ode'/>
      <parameter type-id='3a1064be' name='part'/>
      <parameter type-id='a0eb0f08' name='t'/>
      <parameter type-id='a6370261' name='y'/>
      <parameter type-id='7408d286' name='rate'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_ode_solve' mangled-name='sapphire_ode_solve' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_ode_solve@@SAPPHIRE_1.0'>
      <parameter type-id='7d42ba04' name='ode'/>
      <parameter type-id='3a1064be' name='part'/>
      <parameter type-id='a0eb0f08' name='t'/>
      <parameter type-id='a0eb0f08' name='gamma'/>
      <parameter type-id='a6370261' name='y'/>
      <parameter type-id='a6370261' name='b'/>
      <parameter type-id='a0eb0f08' name='tolerance'/>
      <parameter type-id='7408d286' name='x'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_ode_get_stable_step' mangled-name='sapphire_ode_get_stable_step' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_ode_get_stable_step@@SAPPHIRE_1.0'>
      <parameter type-id='7d42ba04' name='ode'/>
      <parameter type-id='3a1064be' name='part'/>
      <parameter type-id='a0eb0f08' name='t'/>
      <parameter type-id='7408d286' name='step'/>
      <return type-id='f644beb5'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='cost.c' language='LANG_C11'>
    <enum-decl name='sapphire_task' id='972dfa06'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='SAPPHIRE_TASK_EXPLICIT' value='0'/>
      <enumerator name='SAPPHIRE_TASK_IMEX' value='1'/>
      <enumerator name='SAPPHIRE_TASK_IMPLICIT' value='2'/>
      <enumerator name='SAPPHIRE_TASK_STEADY' value='3'/>
    </enum-decl>
    <typedef-decl name='sapphire_task' type-id='972dfa06' id='b9cbb022'/>
    <function-decl name='sapphire_dg_estimate_memory' mangled-name='sapphire_dg_estimate_memory' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_dg_estimate_memory@@SAPPHIRE_1.0'>
      <parameter type-id='4ebb6d54' name='dg'/>
      <parameter type-id='b9cbb022' name='task'/>
      <parameter type-id='9da381c4' name='modes'/>
      <parameter type-id='cb785ebf' name='bytes'/>
      <return type-id='f644beb5'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='evolution.c' language='LANG_C11'>
    <function-decl name='sapphire_state_create_ode' mangled-name='sapphire_state_create_ode' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_state_create_ode@@SAPPHIRE_1.0'>
      <parameter type-id='ffd19601' name='state'/>
      <parameter type-id='5e0b166a' name='ode'/>
      <return type-id='f644beb5'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='steady.c' language='LANG_C11'>
    <function-decl name='sapphire_state_solve_steady' mangled-name='sapphire_state_solve_steady' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_state_solve_steady@@SAPPHIRE_1.0'>
      <parameter type-id='ffd19601' name='state'/>
      <parameter type-id='a0eb0f08' name='tolerance'/>
      <parameter type-id='cb785ebf' name='iterations'/>
      <return type-id='f644beb5'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='dg.c' language='LANG_C11'>
    <enum-decl name='sapphire_flux' id='0bfe93d8'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='SAPPHIRE_FLUX_AUTO' value='0'/>
      <enumerator name='SAPPHIRE_FLUX_UPWIND' value='1'/>
      <enumerator name='SAPPHIRE_FLUX_LAX_FRIEDRICHS' value='2'/>
      <enumerator name='SAPPHIRE_FLUX_HLL' value='3'/>
    </enum-decl>
    <enum-decl name='sapphire_form' id='df9845b5'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='SAPPHIRE_FORM_AUTO' value='0'/>
      <enumerator name='SAPPHIRE_FORM_STRONG' value='1'/>
      <enumerator name='SAPPHIRE_FORM_CONSERVATIVE' value='2'/>
    </enum-decl>
    <enum-decl name='sapphire_kernel' id='f917d0d6'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='SAPPHIRE_KERNEL_AUTO' value='0'/>
      <enumerator name='SAPPHIRE_KERNEL_REFERENCE' value='1'/>
      <enumerator name='SAPPHIRE_KERNEL_PORTABLE' value='2'/>
      <enumerator name='SAPPHIRE_KERNEL_AVX2' value='3'/>
      <enumerator name='SAPPHIRE_KERNEL_AVX512' value='4'/>
    </enum-decl>
    <typedef-decl name='sapphire_dg' type-id='66057d75' id='34bcac66'/>
    <typedef-decl name='sapphire_flux' type-id='0bfe93d8' id='a7ca9984'/>
    <typedef-decl name='sapphire_form' type-id='df9845b5' id='5300d2d1'/>
    <typedef-decl name='sapphire_kernel' type-id='f917d0d6' id='f81c358a'/>
    <qualified-type-def type-id='34bcac66' const='yes' id='77b581f6'/>
    <pointer-type-def type-id='77b581f6' size-in-bits='64' id='4ebb6d54'/>
    <pointer-type-def type-id='100f6574' size-in-bits='64' id='a63c92fa'/>
    <pointer-type-def type-id='34bcac66' size-in-bits='64' id='ab66d3e5'/>
    <pointer-type-def type-id='ab66d3e5' size-in-bits='64' id='a1df6edd'/>
    <function-decl name='sapphire_dg_create' mangled-name='sapphire_dg_create' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_dg_create@@SAPPHIRE_1.0'>
      <parameter type-id='100f6574' name='mesh'/>
      <parameter type-id='d27ac5a9' name='model'/>
      <parameter type-id='95e97e5e' name='lmax'/>
      <parameter type-id='95e97e5e' name='degree'/>
      <parameter type-id='a1df6edd' name='dg'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_dg_destroy' mangled-name='sapphire_dg_destroy' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_dg_destroy@@SAPPHIRE_1.0'>
      <parameter type-id='ab66d3e5' name='dg'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='sapphire_dg_set_scaling' mangled-name='sapphire_dg_set_scaling' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_dg_set_scaling@@SAPPHIRE_1.0'>
      <parameter type-id='ab66d3e5' name='dg'/>
      <parameter type-id='a0eb0f08' name='sigma'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_dg_set_filter' mangled-name='sapphire_dg_set_filter' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_dg_set_filter@@SAPPHIRE_1.0'>
      <parameter type-id='ab66d3e5' name='dg'/>
      <parameter type-id='a0eb0f08' name='rate'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_dg_set_kernel' mangled-name='sapphire_dg_set_kernel' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_dg_set_kernel@@SAPPHIRE_1.0'>
      <parameter type-id='ab66d3e5' name='dg'/>
      <parameter type-id='f81c358a' name='kernel'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_dg_set_fluxes' mangled-name='sapphire_dg_set_fluxes' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_dg_set_fluxes@@SAPPHIRE_1.0'>
      <parameter type-id='ab66d3e5' name='dg'/>
      <parameter type-id='a7ca9984' name='space'/>
      <parameter type-id='a7ca9984' name='momentum'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_dg_set_form' mangled-name='sapphire_dg_set_form' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_dg_set_form@@SAPPHIRE_1.1'>
      <parameter type-id='ab66d3e5' name='dg'/>
      <parameter type-id='5300d2d1' name='form'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_dg_set_limiter' mangled-name='sapphire_dg_set_limiter' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_dg_set_limiter@@SAPPHIRE_1.1'>
      <parameter type-id='ab66d3e5' name='dg'/>
      <parameter type-id='c894953d' name='on'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_dg_set_threads' mangled-name='sapphire_dg_set_threads' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_dg_set_threads@@SAPPHIRE_1.0'>
      <parameter type-id='ab66d3e5' name='dg'/>
      <parameter type-id='95e97e5e' name='threads'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_dg_set_drop_idle_modes' mangled-name='sapphire_dg_set_drop_idle_modes' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_dg_set_drop_idle_modes@@SAPPHIRE_1.0'>
      <parameter type-id='ab66d3e5' name='dg'/>
      <parameter type-id='c894953d' name='drop'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_dg_set_memory_budget' mangled-name='sapphire_dg_set_memory_budget' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_dg_set_memory_budget@@SAPPHIRE_1.0'>
      <parameter type-id='ab66d3e5' name='dg'/>
      <parameter type-id='9da381c4' name='bytes'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_dg_describe' mangled-name='sapphire_dg_describe' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_dg_describe@@SAPPHIRE_1.0'>
      <parameter type-id='4ebb6d54' name='dg'/>
      <parameter type-id='a63c92fa' name='mesh'/>
      <parameter type-id='da44ed39' name='model'/>
      <parameter type-id='7292109c' name='lmax'/>
      <parameter type-id='7292109c' name='degree'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_dg_get_box' mangled-name='sapphire_dg_get_box' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_dg_get_box@@SAPPHIRE_1.0'>
      <parameter type-id='4ebb6d54' name='dg'/>
      <parameter type-id='07ff6d0e' name='axis'/>
      <parameter type-id='cb785ebf' name='first'/>
      <parameter type-id='cb785ebf' name='cells'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_dg_get_unknowns' mangled-name='sapphire_dg_get_unknowns' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_dg_get_unknowns@@SAPPHIRE_1.0'>
      <parameter type-id='4ebb6d54' name='dg'/>
      <parameter type-id='cb785ebf' name='unknowns'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <class-decl name='sapphire_dg' is-struct='yes' visibility='default' is-declaration-only='yes' id='66057d75'/>
  </abi-instr>
  <abi-instr address-size='64' path='limiter.c' language='LANG_C11'>
    <typedef-decl name='sapphire_state' type-id='f781b70a' id='1d93a514'/>
    <pointer-type-def type-id='1d93a514' size-in-bits='64' id='ffd19601'/>
    <function-decl name='sapphire_state_limit' mangled-name='sapphire_state_limit' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_state_limit@@SAPPHIRE_1.1'>
      <parameter type-id='ffd19601' name='state'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <class-decl name='sapphire_state' is-struct='yes' visibility='default' is-declaration-only='yes' id='f781b70a'/>
  </abi-instr>
  <abi-instr address-size='64' path='state.c' language='LANG_C11'>
    <qualified-type-def type-id='1d93a514' const='yes' id='60a3b8a4'/>
    <pointer-type-def type-id='60a3b8a4' size-in-bits='64' id='afbb878a'/>
    <pointer-type-def type-id='ffd19601' size-in-bits='64' id='e1ef65b1'/>
    <function-decl name='sapphire_state_create' mangled-name='sapphire_state_create' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_state_create@@SAPPHIRE_1.0'>
      <parameter type-id='ab66d3e5' name='dg'/>
      <parameter type-id='e1ef65b1' name='state'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_state_destroy' mangled-name='sapphire_state_destroy' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_state_destroy@@SAPPHIRE_1.0'>
      <parameter type-id='ffd19601' name='state'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='sapphire_state_project' mangled-name='sapphire_state_project' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_state_project@@SAPPHIRE_1.0'>
      <parameter type-id='ffd19601' name='state'/>
      <parameter type-id='0ca98d0a' name='function'/>
      <parameter type-id='eaa32e2f' name='user'/>
      <parameter type-id='f0981eeb' name='flags'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_state_project_directional' mangled-name='sapphire_state_project_directional' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_state_project_directional@@SAPPHIRE_1.0'>
      <parameter type-id='ffd19601' name='state'/>
      <parameter type-id='b1b7884e' name='function'/>
      <parameter type-id='eaa32e2f' name='user'/>
      <parameter type-id='f0981eeb' name='flags'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_state_copy' mangled-name='sapphire_state_copy' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_state_copy@@SAPPHIRE_1.0'>
      <parameter type-id='ffd19601' name='state'/>
      <parameter type-id='afbb878a' name='source'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_state_get_dg' mangled-name='sapphire_state_get_dg' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_state_get_dg@@SAPPHIRE_1.0'>
      <parameter type-id='afbb878a' name='state'/>
      <parameter type-id='a1df6edd' name='dg'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_state_set_time' mangled-name='sapphire_state_set_time' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_state_set_time@@SAPPHIRE_1.0'>
      <parameter type-id='ffd19601' name='state'/>
      <parameter type-id='a0eb0f08' name='t'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_state_get_time' mangled-name='sapphire_state_get_time' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_state_get_time@@SAPPHIRE_1.0'>
      <parameter type-id='afbb878a' name='state'/>
      <parameter type-id='7408d286' name='t'/>
      <return type-id='f644beb5'/>
    </function-decl>
    <function-decl name='sapphire_state_get_active_modes' mangled-name='sapphire_state_get_active_modes' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_state_get_active_modes@@SAPPHIRE_1.0'>
      <parameter type-id='afbb878a' name='state'/>
      <parameter type-id='cb785ebf' name='modes'/>
      <return type-id='f644beb5'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='transfer.c' language='LANG_C11'>
    <function-decl name='sapphire_state_transfer' mangled-name='sapphire_state_transfer' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='sapphire_state_transfer@@SAPPHIRE_1.0'>
      <parameter type-id='ffd19601' name='state'/>
      <parameter type-id='afbb878a' name='source'/>
      <return type-id='f644beb5'/>
    </function-decl>
  </abi-instr>
</abi-corpus>
