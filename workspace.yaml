load_from:
  - python_module:
      module_name: riverwatch_dagster.definitions
      location_name: riverwatch
