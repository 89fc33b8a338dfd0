"""What the tabs share: the instance, the workers, opening files and the preferences."""
