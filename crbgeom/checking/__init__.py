"""What `check` does with its targets: designations, design files, machines and loose parts."""
