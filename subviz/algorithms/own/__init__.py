"""Methods that are plain functions: the object that they get, and how they are described and found."""
