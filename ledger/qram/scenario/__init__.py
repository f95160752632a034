"""Reading a scenario, from a TOML file and its tables or from one workbook."""
