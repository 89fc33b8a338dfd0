"""What people compare against, and two more examples. Each uses the public `Search` alone, and so is a template."""
